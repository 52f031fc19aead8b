using ActorPortfolio.Backtests;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Validation;

namespace ActorPortfolio.Experiments;

/// <summary>Its caches are bounded, and only save time: what they drop is computed again with the same bits.</summary>
internal sealed class RunSource : IRunSource
{
    public const int FewestCached = 2;

    private const long CacheBytes = 96L << 20;
    private const int MostCached = 256;

    private readonly ExperimentPlan plan;
    private readonly MarketData data;
    private readonly int threads;
    private readonly RecentCache<int, Cell> cells = new(MostCached);
    private readonly RecentCache<MarketKey, Market> markets;
    private readonly RecentCache<(MarketKey Market, int Count), Folds> folds = new(FewestCached);
    private readonly RecentCache<(int Cell, int Window), SearchPlan> searches;
    private readonly Once<SpacedFrontier> frontier;

    public RunSource(ExperimentPlan plan, MarketData data, int threads)
    {
        this.plan = plan;
        this.data = data;
        this.threads = threads;

        // On a small node the caches of several experiments must leave the room that runs were promised.
        var capacity = CacheCapacity(data, Math.Min(CacheBytes, MemoryUse.Available / 16));

        // What only one run uses is kept just long enough to get from validation to that run.
        markets = new(plan.Cells.Count > 1 || plan.Repetitions > 1 ? capacity : 1);
        searches = new(plan.Repetitions > 1 ? capacity : 1);
        frontier = new(() => new SpacedFrontier(SharedSearch(0, 0), CellAt(0).Settings.Spacing, plan.Seed));
    }

    /// <summary>The windows of a plan's only cell, where the caller has built them already.</summary>
    public BacktestSchedule? Schedule { get; init; }

    /// <summary>The same for its folds.</summary>
    public Folds? Folds { get; init; }

    /// <summary>How many markets, and how many tuned searches, are kept.</summary>
    public static int CacheCapacity(MarketData data, long bytes = CacheBytes)
    {
        var marketBytes = sizeof(double) * (((long)data.Assets.Length * data.Assets.Length) + data.Values.Length + 1);
        return (int)Math.Clamp(bytes / marketBytes, FewestCached, MostCached);
    }

    public void Validate()
    {
        for (var cell = 0; cell < plan.Cells.Count; cell++)
        {
            Turns.Offer();
            try
            {
                Validate(cell);
            }
            catch (InputException error) when (IsOfGrid(cell))
            {
                throw plan.Cells[cell].Blame(error);
            }
        }
    }

    public IRun Open(int run, RunOutcome? previous)
    {
        var address = plan.AddressOf(run);
        if (CellAt(address.Cell).Settings.Spacing != Spacing.Lambda)
        {
            return frontier.Value.Open(FrontierCells.ShareOf(address.Cell, plan.Cells.Count));
        }

        var search = plan.Cells[address.Cell].Linked
            ? LinkedSearch(CellAt(address.Cell), address.Window, RebalanceOf(run, previous))
            : SharedSearch(address.Cell, address.Window);
        return search.Open(plan.SeedOf(address.Repetition));
    }

    public void Warm(int run, IRun opened)
    {
        var comparesTimes = plan.Kind == ExperimentKind.Study && plan.RunCount > 1;
        if (comparesTimes && opened.Team.Members.Length > 0)
        {
            var options = CellAt(plan.AddressOf(run).Cell).Settings.Optimize;
            WarmUp.Before(opened, string.Join(' ', opened.Team.Algorithms.Distinct()), options.Objective);
        }
    }

    public RunOutcome Succeeded(int run, RunOutcome? previous, OptimizeResult result) =>
        new(run, result, null, IsLinked(run) ? RebalanceOf(run, previous).To(result).After.Named() : []);

    public RunOutcome Failed(int run, RunOutcome? previous, string message) =>
        new(run, null, message, IsLinked(run) ? RebalanceOf(run, previous).Keep().After.Named() : []);

    private bool IsOfGrid(int cell) => plan.Kind != ExperimentKind.Frontier && plan.Cells[cell].Options.Count > 0;

    private bool IsLinked(int run) => plan.Cells[plan.AddressOf(run).Cell].Linked;

    private void Validate(int index)
    {
        var cell = CellAt(index);
        var planned = plan.Cells[index];
        if (planned != BacktestCells.WithWindows(planned, cell.Settings, cell.Schedule))
        {
            throw new InputException(
                "The experiment's windows do not follow from its options and data. Submit it again.");
        }

        if (cell.Schedule is { } schedule)
        {
            CrossValidation.Check(cell.Settings.Validate ? [cell.Settings] : []);
            ValidateWindows(index, schedule);
        }
        else if (cell.Settings.Validate)
        {
            ValidateFolds(index, FoldsOf(cell).Count);
        }
        else if (plan.Kind != ExperimentKind.Frontier || index == 0)
        {
            // A frontier's points are all within reach if its first one is.
            SharedSearch(index, 0);
        }
    }

    // One impossible window is a result to record. If all of them are, the options are at fault.
    private void ValidateWindows(int index, BacktestSchedule schedule)
    {
        var held = schedule.InitialHoldings();
        InputException? first = null;
        for (var window = 0; window < schedule.Windows; window++)
        {
            Turns.Offer();
            var rebalance = schedule.RebalanceOf(held, window);
            try
            {
                _ = schedule.Linked ? LinkedSearch(CellAt(index), window, rebalance) : SharedSearch(index, window);
                return;
            }
            catch (InputException error)
            {
                first ??= error;
                held = schedule.Hold(rebalance.Keep().After, window);
            }
        }

        throw new InputException($"No window of the backtest has a portfolio. In the first: {first?.Message}", first);
    }

    private void ValidateFolds(int index, int count)
    {
        InputException? first = null;
        for (var fold = 0; fold < count; fold++)
        {
            try
            {
                SharedSearch(index, fold);
                return;
            }
            catch (InputException error)
            {
                first ??= error;
            }
        }

        throw new InputException($"No fold of --validate has a portfolio. In the first: {first?.Message}", first);
    }

    private Cell CellAt(int index) => cells.Get(index, () =>
    {
        var settings = plan.SettingsOf(index);
        var schedule = settings.WalksForward ? Schedule ?? new BacktestSchedule(data, settings) : null;
        return new Cell(settings, schedule);
    });

    private SearchPlan SharedSearch(int index, int window) => searches.Get((index, window), () =>
    {
        var cell = CellAt(index);
        var market = MarketOf(cell, window);
        var options = cell switch
        {
            { Schedule: not null } => cell.Settings.Optimize with { Holdings = null },
            { Settings.Budget: not null } => NewCash.OptionsOf(market, cell.Settings),
            _ => cell.Settings.Optimize,
        };
        return SearchPlan.Create(market, options);
    });

    private SearchPlan LinkedSearch(Cell cell, int window, Rebalance rebalance)
    {
        var market = MarketOf(cell, window);
        return SearchPlan.Create(market, rebalance.Constrain(cell.Settings.Optimize, market));
    }

    private Rebalance RebalanceOf(int run, RunOutcome? previous)
    {
        var address = plan.AddressOf(run);
        var schedule = CellAt(address.Cell).Schedule
            ?? throw new InvalidOperationException("Only a backtest's windows are linked.");
        if (address.Window == 0)
        {
            return schedule.RebalanceOf(schedule.InitialHoldings(), 0);
        }

        if (previous?.Run != run - 1)
        {
            throw new InvalidOperationException("A linked window needs the outcome of the window before it.");
        }

        var held = schedule.Hold(schedule.Prices.PositionsOf(previous.Carried), address.Window - 1);
        return schedule.RebalanceOf(held, address.Window);
    }

    private Folds FoldsOf(Cell cell) => Folds ?? folds.Get(
        (MarketKey.Of(cell.Settings.Market), CrossValidation.CountOf(cell.Settings)),
        () => CrossValidation.FoldsOf(data, cell.Settings));

    // Folds, and windows that are not linked, already keep the threads busy side by side.
    private Market MarketOf(Cell cell, int window)
    {
        var key = MarketKey.Of(cell.Settings.Market);
        if (cell.Schedule is { } schedule)
        {
            var ofWindow = key with { History = schedule.HistoryOf(window) };
            return markets.Get(ofWindow, () => schedule.MarketOf(window, schedule.Linked ? threads : 1));
        }

        if (cell.Settings.Validate)
        {
            var split = FoldsOf(cell);
            return markets.Get(key with { HeldOut = split.HeldOut(window) }, () => split.MarketOf(window, threads: 1));
        }

        return markets.Get(key, () => MarketEstimator.Estimate(data, cell.Settings.Market, threads));
    }

    private sealed record Cell(Settings Settings, BacktestSchedule? Schedule);

    /// <summary>Market options that compare by content, which their lists do not, and a part of the periods.</summary>
    private sealed record MarketKey(MarketOptions Options, string Assets, string Exclude)
    {
        public Range? History { get; init; }

        public Range? HeldOut { get; init; }

        public static MarketKey Of(MarketOptions options) => new(
            options with { Assets = [], Exclude = [] },
            string.Join('\0', options.Assets),
            string.Join('\0', options.Exclude));
    }
}
