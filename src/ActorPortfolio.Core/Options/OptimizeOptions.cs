using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Search;

namespace ActorPortfolio;

/// <summary>
/// What to optimise, under which limits, and how. Each property is the command-line option of the same name.
/// </summary>
public sealed record OptimizeOptions
{
    /// <summary>The objective's name, such as <c>sharpe</c>, <c>variance</c> or <c>cvar</c>.</summary>
    public string Objective { get; init; } = ObjectiveTable.DefaultName;

    /// <summary>The minimum acceptable rate of return: a yearly rate, as a fraction.</summary>
    public double Marr { get; init; }

    /// <summary>Whether to leave out assets whose expected return is below the MARR.</summary>
    public bool MarrScreen { get; init; }

    /// <summary>The confidence level of <c>cvar</c> and <c>var</c>.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>The weight of variance against return in <c>mean-variance</c>, from 0 to 1.</summary>
    public double? Lambda { get; init; }

    /// <summary>The fewest assets to hold.</summary>
    public int? MinAssets { get; init; }

    /// <summary>The most assets to hold.</summary>
    public int? MaxAssets { get; init; }

    /// <summary>The smallest weight of an asset that is held.</summary>
    public double? MinWeight { get; init; }

    /// <summary>The largest weight of any asset.</summary>
    public double? MaxWeight { get; init; }

    /// <summary>The lowest expected yearly return.</summary>
    public double? MinReturn { get; init; }

    /// <summary>Sectors, countries or other groups whose total weight is limited. Groups may overlap.</summary>
    public IReadOnlyList<AssetGroup> Groups { get; init; } = [];

    /// <summary>The portfolio held now, which turnover is measured from.</summary>
    public CurrentHoldings? Holdings { get; init; }

    /// <summary>The most that may change hands: half the sum of the changes in weight.</summary>
    public double? MaxTurnover { get; init; }

    /// <summary>The most weights that may differ from <see cref="Holdings"/>.</summary>
    public int? MaxTrades { get; init; }

    /// <summary>What the objective pays for each unit traded from <see cref="Holdings"/>.</summary>
    public double TradePenalty { get; init; }

    /// <summary>What the objective adds to its variance for each unit of the sum of the squared weights.</summary>
    public double L2 { get; init; }

    /// <summary>For <c>tracking</c>: how far its matrix is drawn to the single-index one, from 0 to 1.</summary>
    public double? Shrinkage { get; init; }

    /// <summary>Whether to choose <see cref="Shrinkage"/> by cross-validation: <c>--shrinkage auto</c>.</summary>
    public bool AutoShrinkage { get; init; }

    /// <summary>The assets that have a minimum, a maximum or a buy-in of their own.</summary>
    public IReadOnlyList<AssetBounds> Bounds { get; init; } = [];

    /// <summary>Scores, betas or look-through shares whose weighted sums are limited.</summary>
    public IReadOnlyList<Exposure> Exposures { get; init; } = [];

    /// <summary>Each asset's share of the risk in <c>risk-parity</c>. Only proportions count.</summary>
    public IReadOnlyList<KeyValuePair<string, double>>? RiskBudgets { get; init; }

    /// <summary>The yearly rate of the riskless holding <c>CASH</c>; null where there is none.</summary>
    public double? Cash { get; init; }

    /// <summary>How far any asset may be sold short: 0.1 allows weights down to −0.1.</summary>
    public double MaxShort { get; init; }

    /// <summary>What the weights add up to; 0 is market-neutral.</summary>
    public double Net { get; init; } = 1;

    /// <summary>The most that the sizes of the weights may add up to; 1.6 is a 130/30 portfolio.</summary>
    public double? MaxGross { get; init; }

    /// <summary>The highest yearly standard deviation.</summary>
    public double? MaxRisk { get; init; }

    /// <summary>The highest yearly tracking error against the market's benchmark.</summary>
    public double? MaxTrackingError { get; init; }

    /// <summary>
    /// The search's name: <c>auto</c>, <c>exact</c>, <c>memetic</c>, <c>saipo</c>, <c>taipo</c>, <c>ta</c> or
    /// <c>genpo</c>.
    /// </summary>
    public string Algorithm { get; init; } = AlgorithmTable.DefaultName;

    /// <summary>The seed. It fixes the result, whatever the number of threads or machines.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The number of annealing chains in the team.</summary>
    public int? Chains { get; init; }

    /// <summary>The number of genetic islands in the team.</summary>
    public int? Islands { get; init; }

    /// <summary>
    /// Members that differ in their algorithms and parameters, in place of <see cref="Algorithm"/>,
    /// <see cref="Chains"/> and <see cref="Islands"/>.
    /// </summary>
    public IReadOnlyList<TeamMember> Team { get; init; } = [];

    /// <summary>Whether to record <see cref="OptimizeResult.Trace"/>, which changes nothing else.</summary>
    public bool Trace { get; init; }

    /// <summary>The most epochs to run.</summary>
    public int? Epochs { get; init; }

    /// <summary>The seconds after which the search ends with its best portfolio so far.</summary>
    public double? TimeLimit { get; init; }

    /// <summary>The gap at which a proof stops, as a fraction. With it, a proof has no budget of its own.</summary>
    public double? Gap { get; init; }

    internal SearchParameters Parameters { get; init; } = new();

    /// <summary>Whether any weight may be below zero.</summary>
    internal bool AllowsShorts => MaxShort > 0 || Bounds.Any(own => own.Min < 0);

    /// <summary>Whether the long weights may add up to more than 1.</summary>
    internal bool IsLeveraged => AllowsShorts || Net > 1;

    /// <summary>
    /// Whether every multiple of a portfolio's risky part has the same ratio of excess return to risk.
    /// </summary>
    internal bool IsScaleFree => Net == 0 || Cash == Marr;

    /// <summary>
    /// Sets any model, limit or search option by its command-line name, such as <c>("cooling", "0.99")</c>.
    /// </summary>
    /// <exception cref="InputException">The option is unknown, or the value does not suit it.</exception>
    public OptimizeOptions With(string option, string value) => OptionTable.SetOnOptimize(this, option, value);

    /// <summary>A market with the cash of these options, if they have any.</summary>
    internal Market WithCashIn(Market market) => Cash is { } rate ? market.WithCash(rate) : market;

    /// <summary>
    /// The present weights by name; null without holdings. What they leave uninvested is in any cash.
    /// </summary>
    internal OrderedDictionary<string, double>? HeldIn(Market market)
    {
        var held = Holdings is null ? null : HeldWeights.Of(Holdings, market, Net);
        if (held is not null && market.HasCash)
        {
            held[CashAsset.Name] = Net - held.Where(pair => pair.Key != CashAsset.Name).Sum(pair => pair.Value);
        }

        return held;
    }
}
