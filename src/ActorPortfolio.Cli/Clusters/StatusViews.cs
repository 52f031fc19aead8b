using System.Globalization;
using System.Text.Json;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Experiments;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>The result of <c>experiment submit</c>, <c>status</c>, <c>watch</c>, <c>pause</c>, <c>resume</c> and <c>cancel</c>.</summary>
internal sealed class StatusView(ExperimentStatus status) : IResultView
{
    private IEnumerable<ReleaseShare> Releases => status.Releases.Select(Trailers.Decode);

    public IReadOnlyList<string> Warnings => status.Warnings;

    public static string SubmittedAt(ExperimentStatus status) =>
        DateTimeOffset.FromUnixTimeMilliseconds(
            status.Submitted).ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public void WriteTable(TextWriter output)
    {
        var table = new Table().Add("Id", status.Id).Add("Name", status.Name).Add("Status", status.Status).Add("Done", StatusText.Runs(status)).Add("Submitted", SubmittedAt(status));
        table = status.Releases.Count > 0 ? table.Add("Made by", $"release {ReleaseShare.Describe(Releases)}") : table;
        table = status is { HasSecondsLeft: true, Note: "" } ? table.Add("Time left", $"about {ProgressLine.Clock(status.SecondsLeft)}") : table;
        table = status.HasBest ? table.Add($"Best {status.BestMeasure}", Cell.Significant(status.Best, 6)) : table;
        table = status.Note.Length > 0 ? table.Add("Note", status.Note) : table;
        table = status.Workers.Aggregate(table, (rows, node) => rows.Add("Worker", StatusText.Load(node)));
        var label = status.Status == Statuses.Running ? "Running" : "Stopped";
        foreach (var (index, line) in status.Teams.SelectMany(StatusText.LinesOf).Index())
        {
            table.Add(index == 0 ? label : "", line);
        }

        table.WriteText(output);
    }

    public void WriteCsv(TextWriter output) => new Table([.. ExperimentListView.CsvHeaders, "releases"])
        .Add([.. ExperimentListView.RowOf(status), ReleaseOutput.AsField(Releases)])
        .WriteCsv(output);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        WriteListedFields(json);
        json.WriteReleases(Releases);
        json.WriteStrings("warnings", status.Warnings);
        json.WriteObjects("workers", status.Workers, node =>
        {
            json.WriteString("address", node.Address);
            json.WriteLoadFields(node);
        });
        json.WriteTeams(status.Teams);
        json.WriteConvergence(status.Convergence);
        json.WriteEndObject();
    }

    /// <summary>The fields that <c>experiment list</c> has too.</summary>
    public void WriteListedFields(Utf8JsonWriter json)
    {
        json.WriteString("id", status.Id);
        json.WriteString("name", status.Name);
        json.WriteString("status", status.Status);
        json.WriteNumber("runsDone", status.RunsDone);
        json.WriteNumber("runsTotal", status.RunsTotal);
        json.WriteNumber("runsFailed", status.RunsFailed);
        json.WriteString("submitted", SubmittedAt(status));
        json.WriteFinite("secondsLeft", status.HasSecondsLeft ? status.SecondsLeft : null);
        json.WriteString("bestMeasure", status.HasBest ? status.BestMeasure : null);
        json.WriteFinite("best", status.HasBest ? status.Best : null);
        json.WriteString("note", status.Note.Length > 0 ? status.Note : null);
    }
}

internal sealed class ExperimentListView(IReadOnlyList<ExperimentStatus> experiments) : IResultView
{
    public static IReadOnlyList<string> CsvHeaders { get; } =
        ["id", "name", "status", "runsDone", "runsTotal", "runsFailed", "submitted", "note"];

    public static Cell[] RowOf(ExperimentStatus status) =>
    [
        status.Id, status.Name, status.Status,
        Cell.Whole(status.RunsDone), Cell.Whole(status.RunsTotal), Cell.Whole(status.RunsFailed),
        StatusView.SubmittedAt(status), status.Note,
    ];

    public void WriteTable(TextWriter output)
    {
        if (experiments.Count == 0)
        {
            output.WriteLine("There are no experiments.");
            return;
        }

        TableOf("Id", "Name", "Status", "Done", "Runs", "Failed", "Submitted", "Note").WriteText(output);
    }

    public void WriteCsv(TextWriter output) => TableOf(CsvHeaders).WriteCsv(output);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartArray();
        foreach (var status in experiments)
        {
            json.WriteStartObject();
            new StatusView(status).WriteListedFields(json);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private Table TableOf(params IReadOnlyList<string> headers) =>
        experiments.Aggregate(new Table(headers), (table, status) => table.Add(RowOf(status)));
}

/// <summary>A few named texts.</summary>
internal sealed class FactsView(params (string Name, string? Value)[] facts) : IResultView
{
    public void WriteTable(TextWriter output) =>
        facts.Aggregate(new Table(), (table, fact) => table.Add(char.ToUpperInvariant(fact.Name[0]) + fact.Name[1..], fact.Value ?? "-")).WriteText(output);

    public void WriteCsv(TextWriter output) => new Table([.. facts.Select(fact => fact.Name)]).Add([.. facts.Select(fact => (Cell)(fact.Value ?? ""))]).WriteCsv(output);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        Array.ForEach(facts, fact => json.WriteString(fact.Name, fact.Value));
        json.WriteEndObject();
    }
}
