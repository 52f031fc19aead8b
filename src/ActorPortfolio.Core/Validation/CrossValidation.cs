using ActorPortfolio.Backtests;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Text;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Validation;

/// <summary>
/// <c>--validate</c>: turns the portfolios of a history's folds into what they earned unseen. Thread-safe.
/// </summary>
internal sealed class CrossValidation(Folds folds, Settings settings)
{
    private const double NoticeableGapShare = 0.01;

    private int PeriodsPerYear => folds.Sample.PeriodsPerYear;

    /// <summary>The runs that a repetition takes.</summary>
    public static int CountOf(Settings settings) => settings.Folds ?? Folds.DefaultCount;

    /// <exception cref="InputException">Some moments are given, or there are too few periods.</exception>
    public static Folds FoldsOf(MarketData data, Settings settings)
    {
        RefuseGivenMoments(data, settings.Market);
        return FoldsOf(ReturnSample.Of(new MarketScope(data, settings.Market)), settings);
    }

    /// <summary>The same, from a market that has been estimated on the whole history.</summary>
    public static Folds FoldsOf(MarketData data, Settings settings, Market whole)
    {
        RefuseGivenMoments(data, settings.Market);
        return whole.Sample is { } sample ? FoldsOf(sample, settings) : FoldsOf(data, settings);
    }

    /// <summary>Refuses folds that no run would use, and a run that is also a backtest.</summary>
    /// <param name="runs">Runs that have every value of every option between them.</param>
    /// <exception cref="InputException">The options do not go together.</exception>
    public static void Check(IReadOnlyCollection<Settings> runs)
    {
        if (runs.Any(run => run.Folds is not null) && !runs.Any(run => run.Validate))
        {
            throw new InputException("--folds belongs to --validate. Add that, or leave it out.");
        }

        if (runs.Any(run => run is { Validate: true, WalksForward: true }))
        {
            throw new InputException(
                "'validate' and a backtest's 'window' are two ways to judge out of sample. Keep one of them.");
        }
    }

    /// <summary>Null if no fold has a portfolio.</summary>
    /// <param name="outcomes">One repetition's, by fold; null for one that has not ended.</param>
    public ValidationResult? Evaluate(IReadOnlyList<RunOutcome?> outcomes)
    {
        List<Fold> ended = [];
        List<int> solved = [];
        foreach (var (fold, outcome) in outcomes.Index())
        {
            if (outcome is not null)
            {
                ended.Add(Describe(fold, outcome));
            }

            if (outcome?.Result is not null)
            {
                solved.Add(fold);
            }
        }

        if (ended.Find(fold => fold.Result is not null)?.Result is not { } example)
        {
            return null;
        }

        double[] earned = [.. ended.SelectMany(fold => fold.Earned?.Returns ?? [])];
        double[] equal = [.. solved.SelectMany(folds.EarnedEqually)];
        double[] benchmark = [.. solved.SelectMany(fold => folds.BenchmarkReturns(fold) ?? [])];
        var paired = Pair(earned, benchmark);
        var marr = settings.Optimize.Marr;
        var inGaps = solved.Sum(fold => folds.WeightInGaps(fold, WeightsOf(outcomes[fold]?.Result)));
        string[] warnings = [.. Warn(ended, gapShare: inGaps / earned.Length)];
        var strategy = Measure(earned, benchmark, marr * settings.Optimize.Net);
        return new ValidationResult(ended, strategy, Measure(equal, benchmark, marr), PeriodsPerYear, warnings)
        {
            Purge = folds.Purge,
            Seed = example.Seed,
            Paired = paired,
            Benchmark = paired is null ? null : Measure(paired.Benchmark, paired.Benchmark, marr),
        };
    }

    private static Folds FoldsOf(ReturnSample sample, Settings settings) =>
        new(sample, CountOf(settings), "--validate", CountOf(settings) > 2 ? "fewer --folds" : "leave it out");

    private static void RefuseGivenMoments(MarketData data, MarketOptions options)
    {
        const string Cure = "Give prices or returns alone, or leave out --validate";
        var given = options switch
        {
            { OwnMeans: not null } => $"--means gives the expected returns instead. {Cure}",
            { OwnCovariance: not null } => $"--covariance-file gives the covariance instead. {Cure}",
            _ when data.Kind == SeriesKind.Moments => $"{data.Source} holds only means and covariances. {Cure}",
            _ => null,
        };
        if (given is not null)
        {
            throw new InputException($"--validate estimates the moments again on parts of a history, and {given}.");
        }
    }

    private static IEnumerable<(string Asset, double Weight)> WeightsOf(OptimizeResult? result) =>
        result?.Holdings.Select(held => (held.Asset, held.Weight)) ?? [];

    /// <summary>Null where the benchmark has no return, or there is none.</summary>
    private static PairedReturns? Pair(double[] earned, double[] benchmark)
    {
        int[] known = [.. Enumerable.Range(0, benchmark.Length).Where(period => !double.IsNaN(benchmark[period]))];
        return known is []
            ? null
            : new PairedReturns([.. known.Select(at => earned[at])], [.. known.Select(at => benchmark[at])], known);
    }

    private Performance Measure(double[] earned, double[] benchmark, double marr) =>
        Performance.Of(earned, PeriodsPerYear, marr) with
        {
            Relative = Pair(earned, benchmark)?.Compare(PeriodsPerYear),
        };

    private Fold Describe(int fold, RunOutcome outcome)
    {
        var options = settings.Optimize;
        var (start, length) = folds.HeldOut(fold).GetOffsetAndLength(folds.Periods);
        var earned = outcome.Result is null ? null : folds.Earned(fold, WeightsOf(outcome.Result), options.Cash);
        return new Fold
        {
            FirstPeriod = start + 1,
            Periods = length,
            Dates = folds.Sample.Returns.Dates?[folds.HeldOut(fold)],
            Result = outcome.Result,
            Error = outcome.Error,
            Earned = earned is null
                ? null
                : Measure(earned, folds.BenchmarkReturns(fold) ?? [], options.Marr * options.Net),
        };
    }

    private IEnumerable<string> Warn(List<Fold> ended, double gapShare)
    {
        if (ended.Count < folds.Count)
        {
            yield return $"The validation covers only {Whole(ended.Count)} of {Counted(folds.Count, "fold")}.";
        }

        if (ended.FindAll(fold => fold.Result is null) is [var first, ..] failed)
        {
            yield return $"{Whole(failed.Count)} of {Counted(folds.Count, "fold")} had no portfolio, so the validated "
                + $"figures leave out their periods and may be biased. The first: {first.Error}";
        }

        if (gapShare >= NoticeableGapShare)
        {
            yield return $"On average {Percent.Of(Math.Round(gapShare, 2))} of the folds' weight had no price in the "
                + "periods held out. It earned nothing there, so the validated risk is too low. Use --from or "
                + "--missing drop-assets for a complete history, or run a backtest.";
        }

        foreach (var input in InputsOfToday())
        {
            yield return $"Every fold uses the same {input}. If they were formed during or after this history, they "
                + "leak it into the validated figures.";
        }

        if (settings.Market.Covariance == CovarianceKind.Ewma)
        {
            yield return "--covariance ewma forecasts the periods after its history, and most folds are judged on "
                + "earlier ones. A backtest is the fairer test of it.";
        }
    }

    private IEnumerable<string> InputsOfToday()
    {
        var options = settings.Optimize;
        var inputs = OwnInputUse.BehindMeans(settings.Market);
        var keepsNearHoldings =
            options.MaxTurnover is not null || options.MaxTrades is not null || options.TradePenalty > 0;
        return keepsNearHoldings ? inputs.Append("--holdings") : inputs;
    }
}
