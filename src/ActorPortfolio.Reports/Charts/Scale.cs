using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace ActorPortfolio.Reports.Charts;

internal enum ScaleKind
{
    Number,

    /// <summary>Fractions, labelled in percent.</summary>
    Percent,

    /// <summary>Powers of ten; values of 0 or less are left out.</summary>
    Logarithmic,

    /// <summary>Values from <see cref="Scale.Of"/>.</summary>
    Date,
}

/// <summary>An axis. Its ends follow the data unless they are given.</summary>
internal sealed record Scale(string Title, ScaleKind Kind = ScaleKind.Number, double? Least = null, double? Most = null)
{
    /// <summary>The distance between labels, where it is not left to the room that there is.</summary>
    public double? Step { get; init; }

    public static double Of(DateOnly date) => date.DayNumber;

    public bool Shows(double value) => double.IsFinite(value) && (Kind != ScaleKind.Logarithmic || value > 0);

    /// <param name="position">The side of the chart.</param>
    /// <param name="largest">The size of the values, so that differences of rounding are not stretched over the whole axis.</param>
    public Axis ToAxis(AxisPosition position, double largest = 0)
    {
        Axis axis = Kind switch
        {
            ScaleKind.Logarithmic => new LogarithmicAxis { LabelFormatter = value => value < 0.00099 ? value.ToString("0.#e0", CultureInfo.InvariantCulture) : Short(value) },
            ScaleKind.Date => new DateAxis(),
            ScaleKind.Percent => new LinearAxis { LabelFormatter = value => Short(100 * value) + "%" },
            _ => new LinearAxis { LabelFormatter = Short },
        };
        axis.Position = position;
        axis.Title = Title.Length > 0 ? Title : null;
        axis.Minimum = Least ?? double.NaN;
        axis.Maximum = Most ?? double.NaN;
        axis.MajorStep = Step ?? double.NaN;
        axis.MinimumRange = Kind is ScaleKind.Number or ScaleKind.Percent ? 1e-3 * largest : 0;
        axis.MinimumPadding = axis.MaximumPadding = Kind == ScaleKind.Date ? 0 : 0.04;
        axis.IntervalLength = position == AxisPosition.Bottom ? 52 : 40;
        axis.TickStyle = TickStyle.None;

        // The first label along the bottom reaches under the lowest one on the left, so it must start below that.
        axis.AxisTickToLabelDistance = position == AxisPosition.Bottom ? 8 : 4;
        axis.AxisTitleDistance = 8;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse(Palette.Grid);
        return axis;
    }

    private static string Short(double value) => Math.Abs(value) switch
    {
        < 1e-18 => "0",
        < 1e-4 => value.ToString("0.###e0", CultureInfo.InvariantCulture),
        >= 1e6 => (value / 1e6).ToString("0.###", CultureInfo.InvariantCulture) + "M",
        >= 1e4 => (value / 1e3).ToString("0.###", CultureInfo.InvariantCulture) + "k",
        _ => value.ToString("0.########", CultureInfo.InvariantCulture),
    };
}
