using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using static System.FormattableString;

namespace ActorPortfolio.Backtests;

/// <summary>
/// The windows of a walk forward. Each is decided at one row, from the periods that end there, and is held over the
/// rows after it. The last one may be held for less than a full step.
/// </summary>
internal sealed class BacktestSchedule
{
    private readonly Settings settings;
    private readonly int length;
    private readonly int[] decisionRows;
    private readonly Financing financing;

    /// <exception cref="InputException">The options or the data allow no window.</exception>
    public BacktestSchedule(MarketData data, Settings settings)
    {
        if (settings.Window is not { } window || settings is { Step: null, Rebalance: null })
        {
            throw new InputException(
                "A backtest needs both --window and --step, in periods, or --rebalance in place of --step. "
                + "With daily prices, --window 252 --rebalance monthly estimates on a year and trades each month.");
        }

        if (settings is { Step: not null, Rebalance: not null })
        {
            throw new InputException("--step and --rebalance each say when to trade. Keep one of them.");
        }

        Prices = new PriceHistory(data, settings.Market, hasCash: settings.Optimize.Cash is not null);
        if (window >= Prices.Periods)
        {
            var cure = Prices.Periods > 2
                ? Invariant($"Use a window of at most {Prices.Periods - 1}, or more data.")
                : "Use more data.";
            var within = (settings.Market.From ?? settings.Market.To) is null ? "" : " in the dates chosen";
            throw new InputException(
                Invariant($"--window {window} leaves nothing to hold: ")
                + Invariant($"{data.Source} has {Prices.Periods} periods{within}. {cure}"));
        }

        this.settings = settings;
        length = window;
        decisionRows = DecisionRows.Of(Prices, settings, first: Prices.FirstPeriodRow + length - 1, data.Source);
        PeriodsPerYear = settings.Market.PeriodsPerYear ?? MarketCalendar.PeriodsPerYear(Prices.Dates, data.Source);
        financing = new Financing((settings.Optimize.Cash ?? 0) / PeriodsPerYear, settings.BorrowCost / PeriodsPerYear);
        Benchmark = BenchmarkPath.Of(this, data, settings.Market);
        Warnings = [.. data.Warnings, .. Benchmark?.Warnings ?? []];
    }

    public PriceHistory Prices { get; }

    /// <summary>What the benchmark earned while the portfolios were held; null without one.</summary>
    public BenchmarkPath? Benchmark { get; }

    /// <summary>What the user should know of the data and the benchmark.</summary>
    public IReadOnlyList<string> Warnings { get; }

    public int Windows => decisionRows.Length;

    public double Marr => settings.Optimize.Marr;

    /// <summary>As in a decision's own Sharpe ratio, only the money in net positions has to earn the MARR.</summary>
    public double StrategyMarr => Marr * settings.Optimize.Net;

    /// <summary>From all the dates, and so for the ledger only: each decision counts its own.</summary>
    public int PeriodsPerYear { get; }

    /// <summary>A limit or a penalty on trading makes each decision depend on the one before.</summary>
    public bool Linked =>
        settings.Optimize is { MaxTurnover: not null } or { MaxTrades: not null } or { TradePenalty: > 0 };

    /// <summary>The last row that a window's decision may know, at whose prices it trades.</summary>
    public int DecisionRow(int window) => decisionRows[window];

    public int PeriodsHeld(int window) =>
        (window + 1 < Windows ? DecisionRow(window + 1) : Prices.Rows - 1) - DecisionRow(window);

    public Range HistoryOf(int window)
    {
        var end = DecisionRow(window) + 1;
        return (end - length - Prices.FirstPeriodRow)..end;
    }

    /// <summary>Assets, gaps and the periods in a year are all settled from the window's own rows.</summary>
    public Market MarketOf(int window, int threads)
    {
        var tradable = Prices.Tradable(DecisionRow(window)).ToHashSet();
        if (tradable.Count == 0)
        {
            throw new InputException("No asset can be bought: each has no price on the day, or has fallen by 100%.");
        }

        var untradable = Prices.Assets.Where((_, asset) => !Prices.IsCash(asset) && !tradable.Contains(asset));
        var options = settings.Market with { From = null, To = null, Assets = [], Exclude = [.. untradable] };
        return MarketEstimator.Estimate(Prices.Slice(HistoryOf(window)), options, threads);
    }

    /// <summary>What positions have drifted to by the end of a window.</summary>
    public Positions Hold(Positions positions, int window) => Follow(positions, window).After;

    /// <summary>What positions earn and drift to in a window.</summary>
    public HoldingSpell Follow(Positions positions, int window) =>
        positions.Hold(Prices, DecisionRow(window) + 1, PeriodsHeld(window), financing);

    /// <summary>The day of a window's decision, for someone who holds these positions.</summary>
    public Rebalance RebalanceOf(Positions held, int window, bool usesCash = true)
    {
        double? netWithCash = usesCash && settings.Optimize.Cash is not null ? settings.Optimize.Net : null;
        return new Rebalance(Prices, DecisionRow(window), held, (double)settings.Cost, netWithCash);
    }

    /// <summary>Cash, or <c>--holdings</c> at the prices of the first decision.</summary>
    /// <exception cref="InputException">A holding is not in the data, or cannot be valued.</exception>
    public Positions InitialHoldings()
    {
        if (settings.Optimize.Holdings is not { } holdings)
        {
            return Positions.Of(Prices.Assets, []);
        }

        var held = Prices.PositionsOf(HeldWeights.Of(holdings, Prices.Names, FirstPriceOf, settings.Optimize.Net));
        var wipedOut = held.Where(asset => !Prices.IsCash(asset) && Prices.IsWipedOut(asset, DecisionRow(0)));
        if (wipedOut.Named() is [var worthless, ..])
        {
            throw new InputException(
                $"--holdings gives a worth to '{worthless.Key}', which fell by 100% before the first decision. "
                + "Remove it from the holdings.");
        }

        return held;
    }

    private double? FirstPriceOf(string name)
    {
        var asset = Prices.ColumnOf(name);
        return Prices.IsCash(asset) ? 1 : Prices.SharePriceAt(asset, DecisionRow(0));
    }
}
