using ActorPortfolio.Backtests;
using ActorPortfolio.Statistics;

namespace ActorPortfolio.Experiments;

/// <summary>A cell's place in a comparison over time.</summary>
/// <param name="Cell">Its number.</param>
/// <param name="Value">Its yearly Sharpe ratio or tracking error on the shared periods.</param>
/// <param name="VersusBest">That less the best cell's; null for the best, and far down a long ranking.</param>
/// <param name="HolmPValue">Corrected for every pair of trials, since the best was not named beforehand.</param>
internal sealed record TimedCell(int Cell, double Value, Interval? VersusBest, double? HolmPValue);

/// <summary>
/// Strategies compared on the out-of-sample periods that they share. Seeds cannot show whether a lead is luck in the
/// prices, so each cell stands for its first repetition that has ended.
/// </summary>
/// <param name="Tracks">Whether they are judged by their tracking errors, and not by their Sharpe ratios.</param>
/// <param name="Periods">How many they share.</param>
/// <param name="Trials">The cells whose results differ.</param>
/// <param name="Ranking">The best first.</param>
/// <param name="Deflated">Of the best cell's Sharpe ratio, with a yearly hurdle; null for tracking.</param>
/// <param name="Overfitting">The probability of backtest overfitting; null for one trial.</param>
internal sealed record TimeComparison(
    bool Tracks,
    int Periods,
    int Trials,
    IReadOnlyList<TimedCell> Ranking,
    DeflatedSharpe? Deflated,
    double? Overfitting)
{
    public const int MostTested = 20;

    /// <summary>One for each kind of judging, range of dates and MARR that two cells or more have.</summary>
    public static List<TimeComparison> All(ExperimentPlan plan, Grid grid, IEnumerable<CellSummary> cells) =>
    [
        .. cells.Where(cell => cell.FirstHeldOut is not null)
            .GroupBy(cell => (plan.Validates(cell.Index), TermsOf(grid, cell.Index)))
            .Select(group => Of([.. group]))
            .OfType<TimeComparison>(),
    ];

    private static (string? From, string? To, string? Marr) TermsOf(Grid grid, int cell) =>
        (grid.ValueOf(cell, "from"), grid.ValueOf(cell, "to"), grid.ValueOf(cell, "marr"));

    private static TimeComparison? Of(List<CellSummary> cells)
    {
        var tracks = cells.TrueForAll(cell => cell.Tracks);
        var entries = EntriesOf(cells, tracks);
        if (entries.Count < 2 || entries[0].Returns.Length < BlockBootstrap.FewestPeriods)
        {
            return null;
        }

        // Cells that differ only in their search often make the same decisions, and are then one trial.
        var trials = entries
            .Where((entry, place) => place == 0 || !Ranks.AreTied(entry.Value, entries[place - 1].Value))
            .ToList();
        var best = entries[0];
        var yearly = Math.Sqrt(best.Result.PeriodsPerYear);
        var ratios = trials.ConvertAll(trial => trial.Value / yearly);
        var deflated = tracks ? null : DeflatedSharpe.Of(best.Returns, ratios);
        return new TimeComparison(
            tracks,
            best.Returns.Length,
            trials.Count,
            Rank(entries, trials, tracks),
            deflated is null ? null : deflated with { Hurdle = deflated.Hurdle * yearly },
            Statistics.Overfitting.Probability(trials.ConvertAll(trial => trial.Returns), tracks ? Closeness : Ratio));
    }

    private static double Closeness(double mean, double meanSquare) => -meanSquare;

    private static double Ratio(double mean, double meanSquare) =>
        meanSquare - (mean * mean) is > 1e-26 and var variance ? mean / Math.Sqrt(variance) : 0;

    /// <summary>The cells that have a value on the shared periods, the best first.</summary>
    private static List<Entry> EntriesOf(List<CellSummary> cells, bool tracks)
    {
        var results = cells.Select(cell => cell.FirstHeldOut).OfType<HeldOutResult>().ToList();
        var shared = KeysOf(results[0], tracks).ToHashSet();
        results.ForEach(result => shared.IntersectWith(KeysOf(result, tracks)));
        List<Entry> entries = [];
        foreach (var (cell, result) in cells.Zip(results))
        {
            var all = tracks ? result.Paired?.Active ?? [] : result.OutOfSample.Excess(result.OutOfSample.Returns);
            double[] returns = [.. all.Zip(KeysOf(result, tracks)).Where(IsShared).Select(period => period.First)];
            if (returns.Length > 1 && ValueOf(returns, result.PeriodsPerYear, tracks) is { } value)
            {
                entries.Add(new Entry(cell.Index, result, returns, value));
            }
        }

        return [.. entries.OrderBy(entry => tracks ? entry.Value : -entry.Value)];

        bool IsShared((double Return, int Key) period) => shared.Contains(period.Key);
    }

    private static IEnumerable<int> KeysOf(HeldOutResult result, bool tracks)
    {
        var keys = result.PeriodKeys;
        return tracks ? (result.Paired?.Ends ?? []).Select(end => keys[end]) : keys;
    }

    private static double? ValueOf(double[] returns, int periodsPerYear, bool tracks) => tracks
        ? Math.Sqrt(periodsPerYear * returns.Average(active => active * active))
        : Performance.Of(returns, periodsPerYear, marr: 0).Sharpe;

    /// <summary>Each cell has the test of its trial.</summary>
    private static List<TimedCell> Rank(List<Entry> entries, List<Entry> trials, bool tracks)
    {
        var best = trials[0];
        var intervals = best.Result.Intervals;
        var differences = trials.Take(MostTested).Select(trial => tracks
            ? intervals.TrackingErrorDifference(trial.Returns, best.Returns)
            : intervals.SharpeDifference(trial.Returns, best.Returns)).ToList();
        var pairs = (long)trials.Count * (trials.Count - 1) / 2;
        double[] adjusted = [1, .. Holm.Adjust([.. differences.Skip(1).Select(found => found?.PValue ?? 1)], pairs)];
        List<TimedCell> ranking = [new TimedCell(best.Cell, best.Value, null, null)];
        var test = 0;
        foreach (var entry in entries.Skip(1))
        {
            var beginsTrial = test + 1 < trials.Count && trials[test + 1].Cell == entry.Cell;
            test += beginsTrial ? 1 : 0;
            ranking.Add(test < differences.Count
                ? new TimedCell(entry.Cell, entry.Value, differences[test], adjusted[test])
                : new TimedCell(entry.Cell, entry.Value, null, null));
        }

        return ranking;
    }

    /// <summary>A cell's excess or active returns in the shared periods, and its figure on them.</summary>
    private sealed record Entry(int Cell, HeldOutResult Result, double[] Returns, double Value);
}
