using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Core.Tests.PinnedBits;

/// <summary>Small synthetic problems that together pass through every engine, objective and kind of limit.</summary>
internal static class PinnedProblems
{
    private const string Few = "max-assets=6 min-weight=3% max-weight=40%";
    private const string Mandate = "groups=sectors holdings=held max-turnover=45% min-return=10% max-weight=30%";
    private const string Shorts = "max-short=20% max-gross=160%";
    private const string Trades = "holdings=held max-trades=6 trade-penalty=0.5%";
    private const string Caps = "benchmark=TEL5 max-risk=13% max-tracking-error=30%";
    private const string ShortChains = "pilot-runs=2 max-chain-length=400 generations=12 thresholds=200";

    private static readonly string[] Estimates =
    [
        "covariance=single-index mean=equilibrium",
        "covariance=nonlinear mean=james-stein",
        "covariance=ewma",
        "covariance=factor",
    ];

    private static readonly MarketData Prices = SyntheticMarket.Prices(assets: 40, periods: 120);
    private static readonly MarketData ManyPrices = SyntheticMarket.Prices(assets: 200, periods: 260, seed: 3);

    public static IEnumerable<string> All =>
    [
        .. Cross(["algorithm=exact"], ["sharpe", "variance", "mean-variance", "yu", "gilli"], ["marr=8%", Mandate]),
        .. Cross(["algorithm=exact"], ["sortino", "omega", "cvar", "drawdown"], ["marr=2%", Mandate]),
        .. Cross(["algorithm=auto"], ["sharpe", "variance", "yu"], [Few, $"{Mandate} max-assets=9", "min-assets=30"]),
        .. Cross(["algorithm=auto proof-nodes=40"], ["sortino", "omega", "cvar", "var", "drawdown"], [Few]),
        .. Cross(["algorithm=memetic patience=1"], ["sortino", "cvar", "var", "drawdown"], [$"{Mandate} max-assets=9"]),
        .. Cross(["algorithm=saipo", "algorithm=taipo", "algorithm=ta", "algorithm=genpo"], ["sharpe"], [Few, Mandate]),
        .. Cross(["algorithm=saipo", "algorithm=genpo"], ["gilli", "masese", "cvar"], ["marr=8% marr-screen=true"]),
        .. Cross(["algorithm=auto", "algorithm=saipo"], ["tracking benchmark=TEL5"], [Few, $"{Mandate} max-assets=14"]),
        "algorithm=memetic objective=tracking benchmark=BAN1 max-assets=24 min-weight=2% market=large",
        "algorithm=taipo objective=omega chains=2 islands=2 topology=full migrants=3 exchange-every=2",
        "algorithm=auto objective=variance max-assets=10 market=large",
        "algorithm=auto objective=sharpe max-assets=12 min-weight=1% "
        + "covariance=ledoit-wolf mean=geometric market=large",
        .. Cross(["algorithm=exact"], ["sharpe", "return", "gilli", "sortino", "omega", "cvar", "drawdown"], [Caps]),
        .. Cross(["algorithm=auto proof-nodes=40 patience=1"], ["sharpe", "cvar", "var"], [$"{Shorts} {Few}", Trades]),
        .. Cross(["algorithm=auto"], ["risk-parity", "hrp", "variance l2=0.01 max-short=5%"], ["market=large"]),
        "algorithm=auto objective=return max-risk=8% cash=2% max-assets=5",
        "algorithm=auto objective=sharpe net=0 max-short=10% max-gross=100%",
        .. Cross(Estimates, ["sharpe"], [Few, $"{Few} market=large"]),
        "covariance=factor objective=variance max-assets=25 market=large",
        "algorithm=auto objective=tracking benchmark=TEL5 shrinkage=auto max-assets=6",
        "algorithm=exact objective=variance min-weight=9% min-return=12% market=large",
        "algorithm=exact objective=variance max-assets=6 max-short=30% gap=1%",
    ];

    public static OptimizeResult Solve(string problem)
    {
        var pairs = $"{ShortChains} {problem}".Split(' ').Select(option => option.Split('=')).ToList();
        var isLarge = pairs.RemoveAll(pair => pair[0] == "market") > 0;
        var data = isLarge ? ManyPrices : Prices;
        var settings = Settings.Parse(pairs.Select(pair => KeyValuePair.Create(pair[0], pair[1])));
        var options = settings.Optimize with
        {
            Groups = settings.GroupsFile is null ? [] : Sectors(data),
            Holdings = settings.HoldingsFile is null ? null : FirstEight(data),
        };
        return Optimizer.Optimize(MarketEstimator.Estimate(data, settings.Market, threads: 1), options, threads: 1);
    }

    private static IEnumerable<string> Cross(string[] searches, string[] objectives, string[] limits) =>
        from search in searches
        from objective in objectives
        from limit in limits
        select $"{search} objective={objective} {limit}";

    private static AssetGroup[] Sectors(MarketData data) =>
    [
        new("Banks", Named(data, "BAN"), MinWeight: 0.15),
        new("Energy", Named(data, "ENE"), MaxWeight: 0.1),
        new("Consumers", [.. Named(data, "FOO"), .. Named(data, "RET")], MinWeight: 0.1, MaxWeight: 0.25),
    ];

    private static string[] Named(MarketData data, string prefix) =>
        Array.FindAll(data.Assets, name => name.StartsWith(prefix, StringComparison.Ordinal));

    private static CurrentHoldings FirstEight(MarketData data) =>
        new(HoldingUnit.Weight, [.. data.Assets.Take(8).Select(name => KeyValuePair.Create(name, 0.12m))]);
}
