using ActorPortfolio.Backtests;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Validation;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Experiments;

/// <summary>An experiment's outcomes, by cell and compared. The order in which they arrived changes nothing.</summary>
internal sealed class ExperimentSummary
{
    private const int MostWarnings = 20;

    /// <param name="plan">The experiment.</param>
    /// <param name="outcomes">Those recorded so far, in any order.</param>
    /// <param name="data">Needed only if <see cref="ExperimentPlan.NeedsDataForResults"/>.</param>
    public ExperimentSummary(ExperimentPlan plan, IEnumerable<RunOutcome> outcomes, MarketData? data)
    {
        var byRun = new RunOutcome?[plan.RunCount];
        foreach (var outcome in outcomes)
        {
            byRun[outcome.Run] = outcome;
        }

        Plan = plan;
        Grid = new Grid(plan);
        Cells = [.. Enumerable.Range(0, plan.Cells.Count).Select(cell => Summarise(cell, byRun, data))];
        RunsDone = byRun.Count(outcome => outcome is not null);
        RunsFailed = Cells.Sum(cell => cell.Failed);
        Releases = ReleaseShare.Of(byRun.OfType<RunOutcome>());
        Comparisons = plan.Repetitions < 2 ? [] : Compare();
        OverTime = TimeComparison.All(plan, Grid, Cells);
        Warnings = CollectWarnings();
    }

    public ExperimentPlan Plan { get; }

    public Grid Grid { get; }

    public IReadOnlyList<CellSummary> Cells { get; }

    public IReadOnlyList<Comparison> Comparisons { get; }

    public IReadOnlyList<TimeComparison> OverTime { get; }

    /// <summary>The runs that have ended, failed ones too.</summary>
    public int RunsDone { get; }

    public int RunsFailed { get; }

    /// <summary>Who made the runs that have ended, oldest release first.</summary>
    public IReadOnlyList<ReleaseShare> Releases { get; }

    /// <summary>Whether any cell has a benchmark, so that tables need its columns.</summary>
    public bool HasBenchmark => Cells.Any(cell => Plan.HasBenchmark(cell.Index));

    /// <summary>Whether every cell with a result aims at the tracking error, by which they are then judged.</summary>
    public bool AllTrack => Cells.Any(cell => cell.Tracks) && Cells.All(cell => cell.Tracks || cell.Results.Count == 0);

    public bool MixesReleases => Releases.Count > 1;

    /// <summary>Each once, however many runs gave it.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private static IEnumerable<string> WarningsOf(CellSummary cell) => cell.HeldOut is { } repetitions
        ? repetitions.SelectMany(repetition => repetition?.Warnings ?? [])
        : cell.Results.SelectMany(result => result.Warnings);

    private static Func<IReadOnlyList<RunOutcome>, HeldOutResult?> EvaluatorOf(Settings settings, MarketData data)
    {
        if (settings.WalksForward)
        {
            return new BacktestEvaluator(data, settings).Evaluate;
        }

        // No run of a fold has the warnings on the data as a whole.
        var folds = CrossValidation.FoldsOf(data, settings);
        var validation = new CrossValidation(folds, settings);
        return outcomes => validation.Evaluate(outcomes) is { } result
            ? result with { Warnings = [.. folds.Sample.Warnings, .. result.Warnings] }
            : null;
    }

    private CellSummary Summarise(int cell, RunOutcome?[] byRun, MarketData? data)
    {
        Turns.Offer();
        var windows = Plan.Cells[cell].Windows;
        var firstRun = Plan.IndexOf(new RunAddress(cell, 0, 0));
        var outcomes = new ArraySegment<RunOutcome?>(byRun, firstRun, windows * Plan.Repetitions);
        if (!Plan.WalksForward(cell) && !Plan.Validates(cell))
        {
            return new CellSummary(cell, outcomes, null);
        }

        var evaluate = data is null ? null : EvaluatorOf(Plan.SettingsOf(cell), data);
        var repetitions = outcomes.Chunk(windows)
            .Select(walk => walk.Contains(null) ? null : evaluate?.Invoke([.. walk.OfType<RunOutcome>()]));
        return new CellSummary(cell, outcomes, [.. repetitions]);
    }

    private List<Comparison> Compare() =>
        [.. Grid.Slices().Select(slice => Comparison.Of(slice, Cells, Plan.Repetitions)).OfType<Comparison>()];

    private List<string> CollectWarnings()
    {
        var warnings = Cells.SelectMany(WarningsOf).Distinct().ToList();
        if (warnings.Count > MostWarnings)
        {
            var others = Counted(warnings.Count - MostWarnings, "more warning");
            warnings = [.. warnings.Take(MostWarnings), $"The runs in --format json hold {others}."];
        }

        if (Cells.Count > 1 && Cells.Where(cell => cell.IsWipedOut).ToList() is [_, ..] ruined)
        {
            warnings.Add(
                $"The strategy was wiped out in {Counted(ruined.Count, "cell")}: "
                + $"{Listed(ruined.ConvertAll(cell => Grid.Label(cell.Index)))}. "
                + "Their mean returns and Sharpe ratios say little.");
        }

        if (Cells.FirstOrDefault(cell => cell.Failed > 0) is { } first)
        {
            var error = first.Outcomes.First(outcome => outcome.Result is null).Error;
            warnings.Add(
                $"{Counted(RunsFailed, "run")} of {Whole(Plan.RunCount)} failed. "
                + $"The first, in the cell {Grid.Label(first.Index)}: {error}");
        }

        if (ReleaseShare.WarnOfMix(Releases) is { } mix)
        {
            warnings.Add(mix);
        }

        if (RunsDone < Plan.RunCount)
        {
            var planned = Counted(Plan.RunCount, "run");
            warnings.Add($"These results are partial: they hold {Whole(RunsDone)} of {planned}.");
        }

        return warnings;
    }
}
