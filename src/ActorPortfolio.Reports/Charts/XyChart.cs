using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ActorPortfolio.Reports.Charts;

/// <summary>Lines, dots and areas on two axes, drawn in the order added. A layer without a name stays out of the legend.</summary>
internal sealed class XyChart(string description, Scale x, Scale y) : Chart(description)
{
    private readonly List<(string Name, string Colour, Func<OxyColor, Series> Draw)> layers = [];
    private readonly List<(string Name, double X, double Y)> labels = [];
    private BandPoint[]? stack;
    private double largestY;

    public int Height { get; init; } = 320;

    public override IEnumerable<(string Name, string Colour)> Legend =>
        layers.Where(layer => layer.Name.Length > 0).Select(layer => (layer.Name, layer.Colour));

    public XyChart Line(string name, IEnumerable<(double X, double Y)> points, string? colour = null, bool dashed = false) =>
        Add(name, colour, points, (shown, ink) => new LineSeries { ItemsSource = shown, Color = ink, StrokeThickness = 2, LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid });

    /// <summary>A value that holds until the next point.</summary>
    public XyChart Steps(string name, IEnumerable<(double X, double Y)> points, string? colour = null) =>
        Add(name, colour, points, (shown, ink) => new StairStepSeries { ItemsSource = shown, Color = ink, StrokeThickness = 2 });

    public XyChart Dots(string name, IEnumerable<(double X, double Y)> points, string? colour = null, double radius = 3) =>
        Add(name, colour, points, (shown, ink) => new LineSeries { ItemsSource = shown, LineStyle = LineStyle.None, MarkerType = MarkerType.Circle, MarkerSize = radius, MarkerFill = ink });

    /// <summary>A line, shaded to zero.</summary>
    public XyChart Area(string name, IEnumerable<(double X, double Y)> points, string? colour = null) =>
        Add(name, colour, points, (shown, ink) => new AreaSeries { ItemsSource = shown, Color = ink, Color2 = OxyColors.Transparent, Fill = OxyColor.FromAColor(50, ink), StrokeThickness = 1.5 });

    /// <summary>
    /// A band outside those stacked before it, above zero and below, all at the same X values. An X twice is a step.
    /// </summary>
    public XyChart Stacked(string name, IReadOnlyList<BandPoint> points, string? colour = null)
    {
        var inner = stack ?? [.. points.Select(point => new BandPoint(point.X, 0, 0))];
        BandPoint[] outer =
        [
            .. points.Zip(inner, (own, rest) => new BandPoint(own.X, rest.Above + own.Above, rest.Below + own.Below)),
        ];
        stack = outer;
        colour ??= Palette.At(layers.Count(layer => layer.Name.Length > 0));
        Add(name, colour, outer.Select(point => (point.X, point.Above)), (_, ink) => Band(point => point.Above, ink));
        if (points.Any(point => point.Below < 0))
        {
            Add("", colour, outer.Select(point => (point.X, point.Below)), (_, ink) => Band(point => point.Below, ink));
        }

        return this;

        AreaSeries Band(Func<BandPoint, double> side, OxyColor ink)
        {
            var band = new AreaSeries
            {
                Color = OxyColors.Transparent,
                Color2 = OxyColors.Transparent,
                Fill = ink,
                StrokeThickness = 0,
                MinimumSegmentLength = 0,
            };
            band.Points.AddRange(outer.Select(point => new DataPoint(point.X, side(point))));
            band.Points2.AddRange(inner.Select(point => new DataPoint(point.X, side(point))));
            return band;
        }
    }

    /// <summary>Names beside points, the most important first, as far as there is room.</summary>
    public XyChart Labels(IEnumerable<(string Name, double X, double Y)> points)
    {
        labels.AddRange(points.Select(point => point with { Name = Label(point.Name, 11) }));
        return this;
    }

    protected override int HeightFor(bool narrow) => narrow ? Height * 4 / 5 : Height;

    protected override void Fill(PlotModel model, bool narrow)
    {
        model.Axes.Add(x.ToAxis(AxisPosition.Bottom));
        model.Axes.Add(y.ToAxis(AxisPosition.Left, largestY));
        model.Annotations.Add(new PointLabels(labels));
        layers.ForEach(layer => model.Series.Add(layer.Draw(OxyColor.Parse(layer.Colour))));
    }

    private XyChart Add(string name, string? colour, IEnumerable<(double X, double Y)> points, Func<List<DataPoint>, OxyColor, Series> draw)
    {
        var shown = points.Where(point => x.Shows(point.X) && y.Shows(point.Y)).Select(point => new DataPoint(point.X, point.Y)).ToList();
        if (shown.Count > 0)
        {
            largestY = Math.Max(largestY, shown.Max(point => Math.Abs(point.Y)));
            layers.Add((name, colour ?? Palette.At(layers.Count), ink => draw(shown, ink)));
        }

        return this;
    }
}

/// <summary>A stacked band at one place.</summary>
/// <param name="X">The place.</param>
/// <param name="Above">Its thickness above zero.</param>
/// <param name="Below">Its thickness below zero, as a negative number.</param>
internal readonly record struct BandPoint(double X, double Above, double Below);
