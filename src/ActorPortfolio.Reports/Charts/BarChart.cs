using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ActorPortfolio.Reports.Charts;

/// <summary>A row for each name, with one horizontal bar for each measure.</summary>
internal sealed class BarChart(string description, IReadOnlyList<string> names, Scale scale) : Chart(description)
{
    private readonly List<(string Name, double[] Values)> measures = [];

    public override IEnumerable<(string Name, string Colour)> Legend =>
        measures.Count > 1 ? measures.Select((measure, index) => (measure.Name, Palette.At(index))) : [];

    public BarChart Bars(string name, IEnumerable<double> values)
    {
        measures.Add((name, [.. values.Select(value => double.IsFinite(value) ? value : 0)]));
        return this;
    }

    protected override int HeightFor(bool narrow) => 56 + (names.Count * (10 + (9 * measures.Count)));

    protected override void Fill(PlotModel model, bool narrow)
    {
        var least = measures.TrueForAll(measure => measure.Values.All(value => value >= 0)) ? 0 : scale.Least;
        model.Axes.Add(RowAxis(names, narrow));
        model.Axes.Add((scale with { Least = least }).ToAxis(AxisPosition.Bottom));
        for (var index = 0; index < measures.Count; index++)
        {
            var bars = new BarSeries { FillColor = OxyColor.Parse(Palette.At(index)) };
            bars.Items.AddRange(measures[index].Values.Select(value => new BarItem(value)));
            model.Series.Add(bars);
        }
    }
}
