using System.Globalization;

namespace ActorPortfolio.Reports.Text;

/// <summary>A value in a table. A string converts to a cell of text.</summary>
/// <param name="Shown">Rounded for people.</param>
/// <param name="Exact">At full precision for CSV, with shares as fractions; empty where there is no value.</param>
/// <param name="IsNumber">Numbers align right, and need no guard against spreadsheet formulas.</param>
internal readonly record struct Cell(string Shown, string Exact, bool IsNumber)
{
    public static Cell Missing { get; } = new("-", "", true);

    public static Cell Empty { get; } = new("", "", true);

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static implicit operator Cell(string text) => new(text, text, false);

    public static Cell Whole(long? value) => value is { } number ? new(number.ToString("N0", Invariant), number.ToString(Invariant), true) : Missing;

    /// <summary>A whole number that names rather than counts, such as a seed.</summary>
    public static Cell Digits(long value) => new(value.ToString(Invariant), value.ToString(Invariant), true);

    public static Cell Number(double? value, int decimals = 4) => Of(value, number => Fixed(number, decimals));

    public static Cell Percent(double? fraction, int decimals = 2) => Of(fraction, number => Fixed(100 * number, decimals) + "%");

    /// <summary>For values of any size, such as variances, gaps and p-values.</summary>
    public static Cell Significant(double? value, int digits = 4) => Of(value, number => Math.Abs(number) switch
    {
        0 => "0",
        < 1e-3 or >= 1e9 => number.ToString("0." + new string('0', Math.Max(digits - 1, 1)) + "e0", Invariant),
        var size => Fixed(number, Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)))),
    });

    public static Cell Money(decimal value) => new(value.ToString("N2", Invariant), value.ToString(Invariant), true);

    public static Cell Date(DateOnly? date) => date is { } day ? day.ToString("O", Invariant) : new Cell("-", "", false);

    public override string ToString() => Shown;

    private static Cell Of(double? value, Func<double, string> show) => value switch
    {
        double.PositiveInfinity => new("unbounded", "unbounded", true),
        { } number when double.IsFinite(number) => new(show(number), (number + 0.0).ToString(Invariant), true),
        _ => Missing,
    };

    private static string Fixed(double number, int decimals)
    {
        var text = number.ToString("F" + decimals.ToString(Invariant), Invariant);
        return text.AsSpan().ContainsAnyExcept("-0.") ? text : text.TrimStart('-');
    }
}
