using System.Globalization;
using ActorPortfolio.Text;

namespace ActorPortfolio.Options;

/// <summary>An option's value as typed, with the ways to read it. Each refusal says what the option takes.</summary>
internal readonly record struct OptionText(string Name, string Text)
{
    // The engines' tolerances are absolute, and suit weights up to this size.
    private const double MostLeverage = 100;

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    /// <summary>Hears which numbers a reader takes, before it reads. So help learns an option's range.</summary>
    public Action<string>? Takes { get; init; }

    public bool Flag() => bool.TryParse(Text, out var value) ? value : throw Refused("true or false");

    public int Whole(int least, int most = int.MaxValue) => (int)Long(least, most);

    public long Long(long least, long most)
    {
        Takes?.Invoke(RangeOfWholes(least, most));
        var isWhole = long.TryParse(Text, NumberStyles.AllowLeadingSign, Invariant, out var value);
        if (isWhole && value >= least && value <= most)
        {
            return value;
        }

        var hasOnlyLeast = most is int.MaxValue or long.MaxValue && least > long.MinValue;
        throw Refused(hasOnlyLeast
            ? string.Create(Invariant, $"a whole number of at least {least}")
            : string.Create(Invariant, $"a whole number from {least} to {most}"));
    }

    public double Number(double least)
    {
        Takes?.Invoke(string.Create(Invariant, $"{least} or more"));
        return TryNumber(Text, out var value) && value >= least
            ? value
            : throw Refused(string.Create(Invariant, $"a number of at least {least}"));
    }

    public double Positive()
    {
        Takes?.Invoke("above 0");
        return TryNumber(Text, out var value) && value > 0 ? value : throw Refused("a number above 0");
    }

    public double Positive(int most)
    {
        var range = string.Create(Invariant, $"above 0, up to {most}");
        Takes?.Invoke(range);
        var isInRange = TryNumber(Text, out var value) && value > 0 && value <= most;
        return isInRange ? value : throw Refused($"a number {range}");
    }

    public decimal Money()
    {
        Takes?.Invoke("above 0, up to 1e15");
        return decimal.TryParse(Text, NumberStyles.Float, Invariant, out var value) && value is > 0 and <= 1e15m
            ? value
            : throw Refused("an amount above 0 and up to 1e15, without thousands separators, such as 25000.50");
    }

    /// <summary>A number of shares, as fine as the eight decimals that brokers and exchanges count in.</summary>
    public decimal Shares()
    {
        Takes?.Invoke("1e-8 to 1e15");
        var isNumber = decimal.TryParse(Text, NumberStyles.Float, Invariant, out var value);
        return isNumber && value is > 0 and <= 1e15m && value == decimal.Round(value, 8)
            ? value
            : throw Refused("a number of shares above 0 with at most 8 decimals, such as 100 or 0.001");
    }

    /// <summary>A fraction or a percentage.</summary>
    public double Rate()
    {
        Takes?.Invoke("above -100%");
        var value = FractionOrPercent();

        // A bare number of 1 or more is far more often a forgotten percent sign than 100%.
        if (Math.Abs(value) >= 1 && !Text.EndsWith('%'))
        {
            throw ForgottenPercentSign(value);
        }

        return value > -1 ? value : throw Refused("a rate above -100%");
    }

    /// <summary>From 0 to 1, as a fraction or a percentage.</summary>
    public double Share()
    {
        Takes?.Invoke("0% to 100%");
        var value = FractionOrPercent();
        if (value is > 1 and <= 100 && !Text.EndsWith('%'))
        {
            throw ForgottenPercentSign(value);
        }

        return value is >= 0 and <= 1 ? value : throw Refused("a share from 0 to 1, or from 0% to 100%");
    }

    public double PositiveRate()
    {
        Takes?.Invoke("above 0%");
        return Rate() is > 0 and var value ? value : throw Refused("a rate above 0");
    }

    /// <summary>A share that leverage can take past 100%, which then needs its percent sign.</summary>
    public double Size()
    {
        Takes?.Invoke("0% to 10000%");
        var value = FractionOrPercent();
        if (value > 1 && !Text.EndsWith('%'))
        {
            throw ForgottenPercentSign(value);
        }

        return value is >= 0 and <= MostLeverage ? value : throw Refused("a share from 0% to 10000%");
    }

    public double PositiveSize()
    {
        Takes?.Invoke("above 0%, up to 10000%");
        return Size() is > 0 and var value ? value : throw Refused("a share above 0");
    }

    /// <summary>A multiple of wealth of either sign, such as 1.6 or 160%.</summary>
    /// <param name="range">What help says of it, where later checks refuse a part of the range.</param>
    public double Leverage(string range = "-10000% to 10000%")
    {
        Takes?.Invoke(range);
        var value = FractionOrPercent();
        if (Math.Abs(value) > 10 && !Text.EndsWith('%'))
        {
            throw ForgottenPercentSign(value);
        }

        return Math.Abs(value) <= MostLeverage ? value : throw Refused("a share from -10000% to 10000%");
    }

    public double PositiveShare()
    {
        Takes?.Invoke("above 0%, up to 100%");
        return Share() is > 0 and var value ? value : throw Refused("a share above 0");
    }

    public double ShareBelowOne()
    {
        Takes?.Invoke("0% to below 100%");
        return Share() is < 1 and var value ? value : throw Refused("a share below 100%, such as 0.001 or 0.1%");
    }

    public double Probability()
    {
        Takes?.Invoke("above 0, below 1");
        return Share() is > 0 and < 1 and var value ? value : throw Refused("a value above 0 and below 1");
    }

    public DateOnly Date() =>
        DateOnly.TryParseExact(Text, ["yyyy-M-d", "yyyy/M/d", "yyyyMMdd"], Invariant, DateTimeStyles.None, out var date)
            ? date
            : throw Refused("a date written year first, such as 2018-06-29");

    public string[] Names()
    {
        var names = Text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return names.Length > 0 ? names : throw Refused("names separated by commas");
    }

    public string NotEmpty() => Text.Length > 0 ? Text : throw Refused("a name");

    public string OneOf(IReadOnlyList<string> choices) => choices[IndexIn(choices)];

    public int IndexIn(params IReadOnlyList<string> choices)
    {
        for (var index = 0; index < choices.Count; index++)
        {
            if (choices[index].Equals(Text, StringComparison.OrdinalIgnoreCase))
            {
                return index;
            }
        }

        throw new InputException(
            $"--{Name} takes one of {string.Join(", ", choices)}, not '{Text}'.{Spelling.Suggest(Text, choices)}");
    }

    private static string RangeOfWholes(long least, long most) => (least, most) switch
    {
        (long.MinValue, _) => "any whole number of 64 bits",
        (_, int.MaxValue or long.MaxValue) => string.Create(Invariant, $"{least} or more"),
        _ => string.Create(Invariant, $"{least} to {most}"),
    };

    private static bool TryNumber(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, Invariant, out value) && double.IsFinite(value);

    // The percent sign moves the exponent rather than dividing, so that 7% and 0.07 are the same double.
    private double FractionOrPercent()
    {
        var isPercent = Text.EndsWith('%');
        var number = isPercent ? Text[..^1].TrimEnd() : Text;
        if (isPercent && TryNumber(number + "e-2", out var moved))
        {
            return moved;
        }

        return TryNumber(number, out var value)
            ? value / (isPercent ? 100 : 1)
            : throw Refused("a fraction with a decimal point or a percentage, such as 0.08 or 8%");
    }

    private InputException ForgottenPercentSign(double value) =>
        new(string.Create(Invariant, $"--{Name} {Text} would mean {value * 100:0.##}%. ")
            + string.Create(Invariant, $"For {Text} percent write {Text}% or {value / 100:0.########}."));

    private InputException Refused(string expected) => new($"--{Name} takes {expected}, not '{Text}'.");
}
