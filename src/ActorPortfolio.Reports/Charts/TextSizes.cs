using ActorPortfolio.Reports.Text;
using OxyPlot;

namespace ActorPortfolio.Reports.Charts;

/// <summary>
/// Estimates the size of text in Arial, a little generously. OxyPlot's own estimate is a quarter short for capitals,
/// which cuts off tickers. It draws nothing.
/// </summary>
internal sealed class TextSizes : ClippingRenderContext
{
    public static double WidthOf(string text, double fontSize) => fontSize * text.Sum(letter => letter switch
    {
        'i' or 'j' or 'l' or 'f' or 't' or 'I' or '.' or ',' or ' ' => 0.29,
        'r' or '-' or '(' or ')' => 0.35,
        'm' or 'M' or '%' or 'W' or '@' or '…' => 0.95,
        (>= 'A' and <= 'Z') or 'w' or '&' => 0.74,
        < '\u0080' => 0.58,
        _ => UserText.Width(letter.ToString()) == 2 ? 1.05 : 0.78,
    });

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) => new(WidthOf(text ?? "", fontSize), 1.15 * fontSize);

    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin)
    {
    }

    public override void DrawPolygon(IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin)
    {
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
    }

    protected override void ResetClip()
    {
    }
}
