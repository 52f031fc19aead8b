using System.Text;
using ActorPortfolio.Reports;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Http;

/// <summary>A form that a result is sent in: those of <c>--format</c>, and the report.</summary>
/// <param name="Name">The value of the query's <c>format</c>.</param>
/// <param name="MediaType">Of the response.</param>
/// <param name="Printed">What the command line calls it; null for the report.</param>
internal sealed record ResultFormat(string Name, string MediaType, OutputFormat? Printed)
{
    public static readonly ResultFormat Json = new("json", MediaTypes.Json, OutputFormat.Json);
    public static readonly ResultFormat Csv = new("csv", MediaTypes.Csv, OutputFormat.Csv);
    public static readonly ResultFormat Table = new("table", MediaTypes.Text, OutputFormat.Table);
    public static readonly ResultFormat Html = new("html", MediaTypes.Html, null);

    public static readonly QueryParameter Parameter =
        new("format", "string", "json (the default), csv, table, or html for the report.");

    public static ResultFormat[] All => [Json, Csv, Table, Html];

    /// <summary>On the command line, the warnings of the other forms go to standard error.</summary>
    public bool HoldsWarnings => this == Json || this == Html;

    public static ResultFormat Of(HttpRequest request, ResultFormat[] choices)
    {
        var name = Parameter.OneOf(request, Array.ConvertAll(choices, choice => choice.Name));
        return Array.Find(choices, choice => choice.Name == name) ?? Json;
    }

    public static string[] MediaTypesBesidesJson(ResultFormat[] choices) =>
        [.. choices.Where(choice => choice != Json).Select(choice => choice.MediaType)];

    public void Write(IResultView view, Func<string> report, Stream output)
    {
        if (Printed is { } format)
        {
            ResultWriter.Write(view, format, output);
        }
        else
        {
            output.Write(Encoding.UTF8.GetBytes(report()));
        }
    }
}
