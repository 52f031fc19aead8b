using ActorPortfolio.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ActorPortfolio.Reports.Charts;

/// <summary>A row for each name, with a box from quartile to quartile and whiskers to the extremes. Every value is finite.</summary>
internal sealed class BoxChart(string description, IReadOnlyList<(string Name, Sample Values)> rows, Scale scale) : Chart(description)
{
    protected override int HeightFor(bool narrow) => 60 + (rows.Count * 22);

    protected override void Fill(PlotModel model, bool narrow)
    {
        Axis names = RowAxis(rows.Select(row => row.Name), narrow), values = scale.ToAxis(AxisPosition.Bottom, rows.Max(row => Math.Abs(row.Values.Most)));
        (names.Key, values.Key) = ("names", "values");
        model.Axes.Add(names);
        model.Axes.Add(values);
        var ink = OxyColor.Parse(Palette.Blue);
        var boxes = new BoxPlotSeries { XAxisKey = names.Key, YAxisKey = values.Key, Stroke = ink, Fill = OxyColor.FromAColor(60, ink), BoxWidth = 0.6, MedianThickness = 2.5 };
        for (var row = 0; row < rows.Count; row++)
        {
            var sample = rows[row].Values;
            boxes.Items.Add(new BoxPlotItem(row, sample.Least, sample.Quantile(0.25), sample.Median, sample.Quantile(0.75), sample.Most));
        }

        model.Series.Add(boxes);
    }
}
