using ActorPortfolio.Exact;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Search.Chains;
using ActorPortfolio.Search.Memetic;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Objectives;

/// <summary>An objective of variance and expected return. The cost is a struct so that the move loop inlines it.</summary>
internal sealed class MomentObjective<TCost>(Market market, TCost formula, KeyValuePair<string, double>[]? parameters = null) : Objective
    where TCost : struct, IMomentCost
{
    public override double Scale { get; } = formula.IsRatio ? 1 : PortfolioMoments.TypicalVariance(market);

    public override IReadOnlyList<KeyValuePair<string, double>> Parameters => parameters ?? [];

    public override string WhyUnbounded =>
        "The Sharpe ratio is unbounded: some portfolio earns more than the MARR with no risk in this data. That happens with a price that never moves, " +
        "or with too few periods for the number of assets. Use --covariance ledoit-wolf, a longer history, --exclude or --max-assets.";

    public override double Cost(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights) =>
        formula.Of(PortfolioMoments.Variance(market, assets, weights), PortfolioMoments.Return(market, assets, weights));

    public override double ValueOf(double cost) => formula.ValueOf(cost);

    public override IChainKernel CreateKernel(PortfolioLimits limits) => new ChainKernel<MomentMoves<TCost>>(limits, new(market, formula));

    public override ISetDescent CreateDescent(Problem problem) => new MomentDescent(problem, formula);

    public override IRelaxation CreateRelaxation(PortfolioLimits limits) => new MomentSolver(market, limits, formula);

    public override IRelaxation? CreateTightened(PortfolioLimits limits, Candidate relaxed) =>
        PerspectiveMarket.Create(market, relaxed.Assets, limits.MaxAssets) is { } tightened ? new MomentSolver(tightened, limits, formula) : null;
}
