using ActorPortfolio.Exact;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Search.Chains;
using ActorPortfolio.Search.Memetic;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Objectives;

/// <summary>
/// An objective on one market, as a cost to minimise: a maximised value is negated. Costs are finite, so that they
/// can be subtracted. The objective is thread-safe; each object that it creates serves one thread at a time.
/// </summary>
internal abstract class Objective
{
    /// <summary>The size of a typical cost, against which a difference near zero counts as rounding.</summary>
    public abstract double Scale { get; }

    /// <summary>Values that the objective worked out for itself, for the result to show.</summary>
    public virtual IReadOnlyList<KeyValuePair<string, double>> Parameters => [];

    /// <summary>A cap on the memetic team's default patience, for an objective whose descents are slow.</summary>
    public virtual int MostPatience => int.MaxValue;

    /// <summary>The yearly means that a ratio compares with the MARR, where they are not the market's own.</summary>
    public virtual double[]? RatioMeans(Market market) => null;

    /// <summary>The cost by the plain formula.</summary>
    public abstract double Cost(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights);

    /// <summary>The value that users see; positive infinity for an unbounded ratio.</summary>
    public abstract double ValueOf(double cost);

    /// <summary>Says why a portfolio's value is infinite, and what to do about it.</summary>
    public virtual string WhyUnbounded => "The ratio is unbounded.";

    /// <summary>The move loop of the paper's chains, compiled for this objective.</summary>
    public abstract IChainKernel CreateKernel(PortfolioLimits limits);

    /// <summary>The local search of the memetic algorithm.</summary>
    public abstract ISetDescent CreateDescent(Problem problem);

    /// <summary>The exact solver of the convex relaxation, or null for an objective that has none.</summary>
    public abstract IRelaxation? CreateRelaxation(PortfolioLimits limits);

    /// <summary>A solver whose costs never exceed the true ones on feasible portfolios, but exceed them around the relaxed optimum.</summary>
    public virtual IRelaxation? CreateTightened(PortfolioLimits limits, Candidate relaxed) => null;

    public Candidate Evaluate(int[] assets, double[] weights) => new(assets, weights, Cost(assets, weights));
}
