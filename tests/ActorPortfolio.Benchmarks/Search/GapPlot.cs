using System.Globalization;
using System.Xml.Linq;
using ActorPortfolio.Reports.Charts;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed record GapCurve(string Name, List<(double Seconds, double Gap)> Points);

internal sealed record GapPanel(string Title, List<GapCurve> Curves);

/// <summary>Gap against time on logarithmic axes, one panel beside the other.</summary>
internal static class GapPlot
{
    private const int Width = 460;
    private const int Height = 340;

    // The peer prints nine decimals, so smaller gaps all count as reached.
    private const double SmallestGap = 1e-9;

    private static readonly string[] Colours = ["#D55E00", "#0072B2", "#009E73", "#CC79A7", "#666666"];

    public static string ToSvg(List<GapPanel> panels)
    {
        XNamespace svg = "http://www.w3.org/2000/svg";
        return new XElement(svg + "svg", new XAttribute("width", Width * panels.Count), new XAttribute("height", Height), panels.Select((panel, place) =>
        {
            var drawn = XElement.Parse(SvgExporter.ExportToString(Model(panel), Width, Height, isDocument: false, new TextSizes()));
            drawn.SetAttributeValue("x", Width * place);
            return drawn;
        })).ToString(SaveOptions.DisableFormatting) + "\n";
    }

    private static PlotModel Model(GapPanel panel)
    {
        var model = new PlotModel { Title = panel.Title, TitleFontSize = 14, Background = OxyColors.White, DefaultFont = "Arial", Culture = CultureInfo.InvariantCulture };
        model.Axes.Add(new LogarithmicAxis { Position = AxisPosition.Bottom, Title = "Seconds", Minimum = 5e-4, MajorGridlineStyle = LineStyle.Dot });
        model.Axes.Add(new LogarithmicAxis { Position = AxisPosition.Left, Title = "Gap to the best known", Minimum = SmallestGap / 3, Maximum = 1, StringFormat = "0e+0", MajorGridlineStyle = LineStyle.Dot });
        model.Legends.Add(new Legend { LegendPosition = LegendPosition.LeftMiddle, LegendBackground = OxyColors.White, LegendPadding = 6 });
        foreach (var (curve, colour) in panel.Curves.Zip(Colours, (curve, colour) => (curve, OxyColor.Parse(colour))))
        {
            var points = curve.Points.ConvertAll(point => new DataPoint(point.Seconds, Math.Max(point.Gap, SmallestGap)));
            model.Series.Add(new LineSeries { Title = curve.Name, Color = colour, StrokeThickness = model.Series.Count == 0 ? 4 : 1.5, ItemsSource = points });
        }

        return model;
    }
}
