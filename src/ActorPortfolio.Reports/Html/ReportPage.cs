using System.Net;
using System.Text;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Html;

/// <summary>One self-contained page without scripts. Every method takes plain text and escapes it.</summary>
internal sealed class ReportPage(IReadOnlyList<string> warnings)
{
    private readonly StringBuilder body = new();
    private string title = "Report";
    private bool inSection;
    private int charts;

    /// <summary>Opens the page, with the few figures that a reader wants first, and the warnings.</summary>
    public ReportPage Title(string heading, string subtitle, params IEnumerable<(string Label, Cell Value)> figures)
    {
        title = heading;
        body.Append("<header>");
        Element("h1", heading);
        Element("p", subtitle);
        body.Append("</header>\n<dl class=\"figures\">");
        foreach (var (label, value) in figures)
        {
            body.Append("<div>");
            Element("dt", label);
            Element("dd", value.Shown);
            body.Append("</div>");
        }

        body.Append("</dl>\n");
        if (warnings.Count > 0)
        {
            body.Append("<aside><h2>Warnings</h2><ul>");
            foreach (var warning in warnings)
            {
                Element("li", warning);
            }

            body.Append("</ul></aside>\n");
        }

        return this;
    }

    public ReportPage Section(string heading, string? note = null)
    {
        body.Append(inSection ? "</section>\n<section>" : "<section>");
        inSection = true;
        Element("h2", heading);
        return note is null ? this : Paragraph(note);
    }

    public ReportPage Subheading(string heading) => Element("h3", heading);

    public ReportPage Paragraph(string text) => Element("p", text);

    public ReportPage Code(string text)
    {
        body.Append("<pre>").AppendJoin('\n', text.Split('\n').Select(Escape)).Append("</pre>\n");
        return this;
    }

    public ReportPage Table(Table table)
    {
        var right = Enumerable.Range(0, table.Headers.Count).Select(table.AlignsRight).ToArray();
        string ClassOf(int column) => column < right.Length && right[column] ? " class=\"n\"" : "";
        body.Append(right.Length == 0 ? "<div><table class=\"facts\">" : right.Length > 7 ? "<div class=\"scroll many\"><table>" : "<div class=\"scroll\"><table>");
        if (right.Length > 0)
        {
            body.Append("<thead><tr>").AppendJoin("", table.Headers.Select((header, column) => $"<th{ClassOf(column)}>{Escape(header)}</th>")).Append("</tr></thead>");
        }

        body.Append("<tbody>\n");
        foreach (var row in table.Rows)
        {
            body.Append("<tr>").AppendJoin("", row.Select((cell, column) => $"<td{ClassOf(column)}>{Escape(cell.Shown)}</td>")).Append("</tr>\n");
        }

        body.Append("</tbody></table></div>\n");
        return this;
    }

    /// <summary>Draws the chart for wide screens and again for phones, where a scaled-down one could not be read.</summary>
    public ReportPage Chart(Chart chart)
    {
        body.Append("<figure><ul class=\"legend\">");
        foreach (var (name, colour) in chart.Legend)
        {
            body.Append("<li><i style=\"background:").Append(colour).Append("\"></i>").Append(Escape(name)).Append("</li>");
        }

        body.Append("</ul>");
        foreach (var (name, width) in new[] { ("wide", 820), ("narrow", 360) })
        {
            body.Append("<div class=\"").Append(name).Append("\" role=\"img\" aria-label=\"").Append(Escape(chart.Description)).Append("\">")
                .Append(chart.ToSvg(width, ++charts)).Append("</div>\n");
        }

        body.Append("</figure>\n");
        return this;
    }

    public override string ToString()
    {
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css") ?? Stream.Null);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{Escape(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body><main>
            {body}{(inSection ? "</section>" : "")}
            <footer>Made with ActorPortfolio {ProductVersion.Text}. Figures are estimates from past data.</footer>
            </main></body>
            </html>

            """;
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(UserText.Printable(text));

    private ReportPage Element(string tag, string text)
    {
        body.Append('<').Append(tag).Append('>').Append(Escape(text)).Append("</").Append(tag).Append(">\n");
        return this;
    }
}
