using System.Text.Json;
using ActorPortfolio.Statistics;

namespace ActorPortfolio.Reports.Text;

/// <summary>How the bootstrap's intervals and tests are shown.</summary>
internal static class Intervals
{
    private const double Significance = 0.05;

    /// <summary>Such as "-0.52 to 1.31".</summary>
    public static Cell Range(Interval? interval, Func<double?, Cell> show) => interval is { Margin: not null }
        ? Cell.Empty with { Shown = $"{show(interval.Low)} to {show(interval.High)}" }
        : Cell.Missing;

    /// <summary>A sentence on whether the strategy's Sharpe ratio differs from another's by more than luck.</summary>
    public static string Verdict(string other, Interval? difference)
    {
        if (difference is null)
        {
            return $"The Sharpe ratio cannot be compared with that of {other}: one of the two has no risk to measure.";
        }

        if (difference is { Margin: 0, PValue: 1 })
        {
            return $"The Sharpe ratio is the same as that of {other}.";
        }

        var side = difference.Value < 0 ? "below" : "above";
        var lead = $"The Sharpe ratio is {Cell.Number(Math.Abs(difference.Value), 2)} {side} that of {other}";
        if (difference is not { Margin: not null, PValue: { } chance })
        {
            return $"{lead}, on too few periods to tell that from luck.";
        }

        var finding = chance <= Significance ? "is more than luck would explain" : "could be luck";
        return $"{lead}, which {finding} (95% interval {Range(difference, value => Cell.Number(value, 2))}, "
            + $"p = {Cell.Significant(chance, 2)}).";
    }

    public static void WriteDifference(this Utf8JsonWriter json, string name, Interval? difference)
    {
        json.WriteStartObject(name);
        json.WriteFinite("sharpeDifference", difference?.Value);
        json.WriteBounds(difference);
        json.WriteFinite("pValue", difference?.PValue);
        json.WriteEndObject();
    }

    public static void WriteBounds(this Utf8JsonWriter json, Interval? interval)
    {
        json.WriteFinite("low", interval?.Low);
        json.WriteFinite("high", interval?.High);
    }
}
