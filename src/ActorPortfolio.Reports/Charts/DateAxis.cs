using System.Globalization;
using OxyPlot.Axes;

namespace ActorPortfolio.Reports.Charts;

/// <summary>Day numbers, with ticks on the first of a month or a year. OxyPlot's own date axis leaves two years with two ticks.</summary>
internal sealed class DateAxis : LinearAxis
{
    private const double PixelsPerLabel = 72;
    private const double DaysPerMonth = 30.44;

    private static readonly int[] MonthSteps = [1, 2, 3, 4, 6, 12, 24, 60, 120, 240, 600, 12_000];

    private double DaysPerLabel => PixelsPerLabel / Math.Abs(Scale);

    /// <summary>The months between ticks; 0 where the axis is so short that they are days apart.</summary>
    private int Months => ClipMaximum - ClipMinimum < 3 * DaysPerMonth ? 0 : MonthSteps.FirstOrDefault(step => step * DaysPerMonth >= DaysPerLabel, MonthSteps[^1]);

    public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        var (first, last) = (Math.Max(0, (int)Math.Ceiling(ClipMinimum)), Math.Min(DateOnly.MaxValue.DayNumber, (int)ClipMaximum));
        var (months, days) = (Months, (int)Math.Clamp(Math.Ceiling(DaysPerLabel), 1, 366));
        bool IsTick(DateOnly date) => months == 0 ? (date.DayNumber - first) % days == 0 : date.Day == 1 && ((date.Year * 12) + date.Month - 1) % months == 0;

        majorLabelValues = majorTickValues = [.. Enumerable.Range(first, Math.Max(0, last - first + 1)).Where(day => IsTick(DateOnly.FromDayNumber(day))).Select(day => (double)day)];
        minorTickValues = [];
    }

    protected override string FormatValueOverride(double x) =>
        DateOnly.FromDayNumber((int)x).ToString(Months switch { 0 => "d MMM yy", < 12 => "MMM yyyy", _ => "yyyy" }, CultureInfo.InvariantCulture);
}
