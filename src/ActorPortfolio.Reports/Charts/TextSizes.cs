using OxyPlot;

namespace ActorPortfolio.Reports.Charts;

/// <summary>
/// Estimates the size of text before a browser has chosen its font. Charts ask for Arial, but a machine without it
/// falls back on the wider DejaVu Sans, so each letter gets the room of the wider of the two. It draws nothing.
/// </summary>
internal sealed class TextSizes : ClippingRenderContext
{
    public static double WidthOf(string text, double fontSize) => fontSize * text.Sum(EmsOf);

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

    private static double EmsOf(char letter) => letter switch
    {
        'i' or 'j' or 'l' or 'I' or '.' or ',' or ' ' or '\'' => 0.32,
        'f' or 'r' or 't' or '-' or '(' or ')' or '[' or ']' or '/' or ':' => 0.41,
        'm' or 'W' or '%' or '@' or '…' => 1.02,
        'w' or 'M' or '#' or '+' or '<' or '=' or '>' or '^' or '~' => 0.86,
        'D' or 'G' or 'H' or 'N' or 'O' or 'Q' or '&' => 0.79,
        >= 'A' and <= 'Z' => 0.73,
        < '\u0080' => 0.64,

        // Other scripts get the room of their widest letters, such as Щ and щ.
        _ => char.IsLower(letter) ? 0.95 : 1.1,
    };
}
