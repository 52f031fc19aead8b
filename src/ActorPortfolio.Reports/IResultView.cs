using System.Text.Json;
using ActorPortfolio.Reports.Html;

namespace ActorPortfolio.Reports;

internal enum OutputFormat
{
    Table,
    Json,
    Csv,
}

/// <summary>A result in each of the forms that the program prints.</summary>
internal interface IResultView
{
    /// <summary>For standard error and the top of the report. A view writes them into its JSON itself.</summary>
    IReadOnlyList<string> Warnings => [];

    void WriteTable(TextWriter output);

    /// <summary>Writes one header row and its records.</summary>
    void WriteCsv(TextWriter output);

    /// <summary>Writes one value.</summary>
    void WriteJson(Utf8JsonWriter json);

    /// <summary>Only the views of commands that take <c>--report</c> add anything.</summary>
    void AddTo(ReportPage page)
    {
    }
}
