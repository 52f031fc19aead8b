using System.Text.Json;
using ActorPortfolio.Experiments;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>
/// The result of <c>experiment results --runs</c>: a tidy table, with a record for each run that has ended, failed ones
/// too, and a column for each option of the grid.
/// </summary>
internal sealed class RunsView(ExperimentView whole, ExperimentSummary summary) : IResultView
{
    private static readonly string[] OnTerminal =
        ["run", "repetition", "windowIndex", "fold", "status", "value", "gap", "evaluations", "seconds"];

    private readonly ExperimentPlan plan = summary.Plan;

    public IReadOnlyList<string> Warnings => whole.Warnings;

    private IEnumerable<RunOutcome> Outcomes => summary.Cells.SelectMany(cell => cell.Outcomes);

    public void WriteTable(TextWriter output)
    {
        var columns = Columns().FindAll(column => column.IsOption || OnTerminal.Contains(column.Name));
        var table = new Table(columns.ConvertAll(column => column.Name));
        foreach (var outcome in Outcomes)
        {
            table.Add([.. columns.Select(column => column.Of(outcome))]);
        }

        table.WriteText(output);
    }

    public void WriteCsv(TextWriter output)
    {
        var columns = Columns();
        Table.WriteCsvRow(output, columns.Select(column => (Cell)column.Name));
        foreach (var outcome in Outcomes)
        {
            Table.WriteCsvRow(output, columns.Select(column => column.Of(outcome)));
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        var columns = Columns();
        json.WriteStartArray();
        foreach (var outcome in Outcomes)
        {
            json.WriteStartObject();
            foreach (var column in columns)
            {
                json.WritePropertyName(column.Name);
                json.WriteRawValue(AsJson(column, column.Of(outcome)));
            }

            json.WriteEndObject();
            json.FlushIfLarge();
        }

        json.WriteEndArray();
    }

    public void AddTo(ReportPage page) => whole.AddTo(page);

    private static string AsJson(Column column, Cell cell) => cell switch
    {
        { Exact: "" } or { IsNumber: true, Exact: "unbounded" } => "null",
        _ when column.IsOption => ExperimentJson.ValueAsJson(column.Name, cell.Exact),
        { IsNumber: true } => cell.Exact,
        _ => ResultWriter.Quote(cell.Exact),
    };

    private static Column OfResult(string name, Func<OptimizeResult, Cell> read) =>
        new(name, outcome => outcome.Result is { } result ? read(result) : Cell.Missing);

    private static Column OfTrace(string name, Func<SearchTrace, Cell> read) =>
        OfResult(name, result => result.Trace is { } trace ? read(trace) : Cell.Missing);

    private static Column OfMeasure(Measure<OptimizeResult> measure) =>
        OfResult(measure.Name, result => Cell.Significant(measure.Of(result), 6));

    private static Column[] OfTraces() =>
    [
        OfTrace("migrantsReceived", trace => Cell.Whole(trace.Members.Sum(member => member.Received))),
        OfTrace("migrantsAccepted", trace => Cell.Whole(trace.Members.Sum(member => member.Accepted))),
        OfTrace("winnerMember", trace => Cell.Whole(trace.Winner.Member)),
        OfTrace("winnerAlgorithm", trace => trace.Members[trace.Winner.Member].Algorithm),
        OfTrace("winnerKind", trace => trace.Members[trace.Winner.Member].Kind),
        OfTrace("winnerEpoch", trace => Cell.Whole(trace.Winner.Epoch)),
    ];

    /// <summary>No figure has the name of an option, so <c>epochs</c> and <c>window</c> mean the options.</summary>
    private List<Column> Columns()
    {
        var cells = Enumerable.Range(0, plan.Cells.Count);
        var isTraced = Outcomes.Any(outcome => outcome.Result?.Trace is not null);
        Column[] columns =
        [
            new("run", outcome => Cell.Digits(outcome.Run)),
            new("cell", outcome => Cell.Digits(AddressOf(outcome).Cell)),
            .. summary.Grid.Axes.Select(OfOption),
            new("repetition", outcome => Cell.Digits(AddressOf(outcome).Repetition)),
            .. cells.Any(plan.WalksForward) ? [OfPart("windowIndex", plan.WalksForward)] : Array.Empty<Column>(),
            .. cells.Any(plan.Validates) ? [OfPart("fold", plan.Validates)] : Array.Empty<Column>(),
            new("seed", outcome => Cell.Digits(plan.SeedOf(AddressOf(outcome).Repetition))),
            OfResult("algorithm", result => result.Algorithm),
            OfResult("objective", result => result.Objective),
            new("status", outcome => outcome.Result?.Status ?? "failed"),
            .. Measures.OfRuns(summary.HasBenchmark).Select(OfMeasure),
            OfResult("bound", result => Cell.Number(result.Bound)),
            OfResult("evaluations", result => Cell.Whole(result.Evaluations)),
            OfResult("epochsRun", result => Cell.Whole(result.Epochs)),
            OfResult("stoppedBy", result => ResultJson.NameOf(result.StoppedBy)),
            .. isTraced ? OfTraces() : [],
            new("version", outcome => outcome.Release),
            new("error", outcome => outcome.Error ?? ""),
        ];

        // Where the grid varies the algorithm or the objective, its column is the one.
        return [.. columns.DistinctBy(column => column.Name)];
    }

    private Column OfOption(string option) =>
        new(option, outcome => summary.Grid.ValueOf(AddressOf(outcome).Cell, option) ?? "") { IsOption = true };

    private Column OfPart(string name, Func<int, bool> hasParts) =>
        new(name, outcome => hasParts(AddressOf(outcome).Cell) ? Cell.Digits(AddressOf(outcome).Window) : Cell.Missing);

    private RunAddress AddressOf(RunOutcome outcome) => plan.AddressOf(outcome.Run);

    private sealed record Column(string Name, Func<RunOutcome, Cell> Of)
    {
        public bool IsOption { get; init; }
    }
}
