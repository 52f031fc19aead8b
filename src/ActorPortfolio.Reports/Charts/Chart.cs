using System.Globalization;
using System.Xml.Linq;
using ActorPortfolio.Reports.Text;
using OxyPlot;
using OxyPlot.Axes;

namespace ActorPortfolio.Reports.Charts;

/// <summary>A plot that OxyPlot draws as inline SVG. Its legend is HTML, so that it wraps on a phone.</summary>
/// <param name="description">What it shows, for screen readers.</param>
internal abstract class Chart(string description)
{
    private const int NarrowWidth = 500;

    public string Description => description;

    public virtual IEnumerable<(string Name, string Colour)> Legend => [];

    /// <param name="width">In CSS pixels.</param>
    /// <param name="number">Unique in the page.</param>
    public string ToSvg(int width, int number)
    {
        var narrow = width < NarrowWidth;
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            DefaultFontSize = narrow ? 11 : 12,
            TextColor = OxyColor.Parse(Palette.Text),
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(4, 8, 16, 4),
        };
        Fill(model, narrow);
        var height = HeightFor(narrow);
        var svg = XElement.Parse(new SvgExporter { Width = width, Height = height, IsDocument = false, TextMeasurer = new TextSizes() }.ExportToString(model));
        svg.SetAttributeValue("viewBox", string.Create(CultureInfo.InvariantCulture, $"0 0 {width} {height}"));

        // Every export numbers its clip paths from 1, but ids are shared by the whole page.
        foreach (var attribute in svg.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
        {
            attribute.Value = attribute.Value.Replace("clipPath", string.Create(CultureInfo.InvariantCulture, $"chart{number}-"), StringComparison.Ordinal);
        }

        foreach (var font in svg.Descendants().Attributes("font-family"))
        {
            font.Value = "Arial,Helvetica,sans-serif";
        }

        return svg.ToString(SaveOptions.DisableFormatting);
    }

    /// <summary>Shortens a name in its middle, and keeps OxyPlot from reading <c>^{</c> and <c>_{</c> as mathematics.</summary>
    protected static string Label(string name, double mostEms)
    {
        var text = UserText.Printable(name);
        for (var kept = Math.Min(name.Length - 1, 100); kept > 1 && TextSizes.WidthOf(text, 1) > mostEms; kept--)
        {
            text = UserText.Printable($"{name[..((kept + 1) / 2)]}…{name[^(kept / 2)..]}");
        }

        return text.Replace("^{", "^\u200B{", StringComparison.Ordinal).Replace("_{", "_\u200B{", StringComparison.Ordinal);
    }

    /// <summary>Names down the left side, the first on top.</summary>
    protected static CategoryAxis RowAxis(IEnumerable<string> names, bool narrow)
    {
        var axis = new CategoryAxis { Position = AxisPosition.Left, StartPosition = 1, EndPosition = 0, TickStyle = TickStyle.None, GapWidth = 0.4 };
        axis.Labels.AddRange(names.Select(name => Label(name, narrow ? 16 : 30)));
        return axis;
    }

    protected abstract int HeightFor(bool narrow);

    protected abstract void Fill(PlotModel model, bool narrow);
}
