using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>
/// The exact solver of moment objectives under plain bounds. An optimum holds few assets, so it solves on a small
/// working set, prices the whole market once a round, and admits the assets that would help, keeping its factor. Its
/// bounds come from the final duals, so they hold even if the iterations went wrong.
/// </summary>
internal sealed class QuadraticSolver : IRelaxation
{
    private const int FewestAdmitted = 6;
    private const int MostAdmitted = 64;

    private readonly Model model;
    private readonly Bounds bounds;
    private readonly MomentObjective objective;
    private readonly double[] marketCosts;
    private readonly int[] admitted = new int[MostAdmitted];
    private long pricingWork;

    /// <param name="model">The limits.</param>
    /// <param name="objective">What to minimise under them: the model's own objective, or a stand-in for it.</param>
    public QuadraticSolver(Model model, MomentObjective objective)
    {
        this.model = model;
        this.objective = objective;
        bounds = model.Bounds;
        marketCosts = new double[model.Count];
        Set = new WorkingSet(model, objective);
        Method = new ActiveSetMethod(Set, objective);
    }

    /// <summary>The variables of the last solve.</summary>
    public WorkingSet Set { get; }

    /// <summary>The state and the duals of the last solve, if that <see cref="MetBudget"/>.</summary>
    public ActiveSetMethod Method { get; }

    /// <summary>Whether the last solve's buy-ins and caps allowed the budget. If not, the method never ran.</summary>
    public bool MetBudget { get; private set; }

    public long Work => pricingWork + Method.Work;

    public CovarianceMatrix Covariance => objective.Covariance;

    public Relaxed SolveSet(ReadOnlySpan<int> set, Portfolio? start)
    {
        Set.Clear();
        foreach (var asset in set)
        {
            AddHeld(asset, start?.WeightOf(asset) ?? bounds.Budget / set.Length);
        }

        if (!RestoreBudget())
        {
            return Relaxed.Infeasible;
        }

        Method.Begin();
        var converged = Method.Run();
        return Conclude(converged, Method.Slack());
    }

    public Relaxed Relax(ReadOnlySpan<int> held, ReadOnlySpan<int> barred, Portfolio? start)
    {
        LoadStart(held, barred, start);
        if (!RestoreBudget())
        {
            return Relaxed.Infeasible;
        }

        Method.Begin();
        bool converged;
        do
        {
            converged = Method.Run();
            PriceMarket(marketCosts);
            ExcludeSettled(barred);
        }
        while (converged && AdmitCheapest());

        // Each asset left outside could gain no more than its reduced cost on all of its cap.
        var slack = Method.Slack();
        for (var asset = 0; asset < marketCosts.Length; asset++)
        {
            if (marketCosts[asset] < 0)
            {
                slack -= marketCosts[asset] * bounds.Caps[asset];
            }
        }

        var relaxed = Conclude(converged, slack);
        var missing = bounds.MinAssets - relaxed.Portfolio?.Assets.Length;
        return missing > 0 ? WithMissingHoldings(relaxed, missing.Value, slack) : relaxed;
    }

    public Lagrangian? Lagrangian() =>
        MetBudget && Method.Infeasibility == 0 ? new MomentLagrangian(model, objective, Method.Duals.Snapshot()) : null;

    /// <summary>The reduced cost of every asset after the last solve.</summary>
    public void PriceMarket(Span<double> costs)
    {
        Method.Duals.PriceMarket(costs);
        pricingWork += (long)model.Count * (Set.Count + 16) / 2;
    }

    private void AddHeld(int asset, double weight)
    {
        var buyIn = bounds.BuyIns[asset];
        var cap = bounds.Caps[asset];
        Set.Add(new Variable(asset, buyIn, cap, Math.Clamp(weight, buyIn, cap)));
    }

    private void AddOpen(int asset, double weight) =>
        Set.Add(new Variable(asset, 0, bounds.Caps[asset], Math.Min(weight, bounds.Caps[asset])));

    private void LoadStart(ReadOnlySpan<int> held, ReadOnlySpan<int> barred, Portfolio? start)
    {
        Set.Clear();
        foreach (var asset in held)
        {
            AddHeld(asset, start?.WeightOf(asset) ?? 0);
        }

        var assets = start?.Assets ?? model.HeldAssets();
        for (var i = 0; i < assets.Length; i++)
        {
            if (!held.Contains(assets[i]) && !barred.Contains(assets[i]))
            {
                AddOpen(assets[i], start?.Weights[i] ?? model.Held[assets[i]]);
            }
        }

        AdmitUntilBudgetFits(barred);
    }

    /// <summary>Where the caps so far cannot carry the budget, adds the assets that are best on their own.</summary>
    private void AdmitUntilBudgetFits(ReadOnlySpan<int> barred)
    {
        var missing = bounds.Budget - Vectors.Dot(Set.Slopes(Model.BudgetRow), Set.Caps);
        while (missing > Tolerances.Dust)
        {
            for (var asset = 0; asset < marketCosts.Length; asset++)
            {
                var variance = objective.Covariance.Variances[asset];
                marketCosts[asset] = objective.Formula.Of(variance, objective.Means[asset]);
            }

            ExcludeSettled(barred);
            var best = Ranking.Smallest(marketCosts, Bounds.FewestAt(bounds.LargestCap, missing));
            if (best.Length == 0)
            {
                return;
            }

            foreach (var asset in best)
            {
                AddOpen(asset, bounds.Caps[asset]);
                missing -= bounds.Caps[asset];
            }
        }
    }

    /// <summary>Takes the barred assets and the working set's own out of the running for admission.</summary>
    private void ExcludeSettled(ReadOnlySpan<int> barred)
    {
        foreach (var asset in barred)
        {
            marketCosts[asset] = double.PositiveInfinity;
        }

        foreach (var asset in Set.Assets)
        {
            marketCosts[asset] = double.PositiveInfinity;
        }
    }

    /// <returns>Whether any asset outside would help.</returns>
    private bool AdmitCheapest()
    {
        var most = Math.Clamp(Set.Count / 4, FewestAdmitted, MostAdmitted);
        var count = Ranking.Smallest(marketCosts, -Method.Duals.Tolerance, admitted.AsSpan(0, most));
        foreach (var asset in admitted.AsSpan(0, count))
        {
            AddOpen(asset, 0);
        }

        return count > 0;
    }

    private bool RestoreBudget()
    {
        pricingWork += 4L * Set.Count * Set.Count;
        MetBudget = BudgetFit.Restore(Set);
        return MetBudget;
    }

    private Relaxed Conclude(bool converged, double slack)
    {
        if (Method.Infeasibility > 0)
        {
            return converged ? Relaxed.Infeasible : Relaxed.Unknown;
        }

        var certificate = Certify(slack);
        var cost = objective.Formula.Of(certificate.Variance, certificate.Return);
        var portfolio = Portfolio.WithoutDust(Set.Assets, Set.Weights, cost);

        // An active row is taken for met, which rounding on a singular face can make untrue.
        var isSound = double.IsFinite(slack)
            && model.MeetsRows(portfolio.Assets, portfolio.Weights, Tolerances.SolvedBreach);
        return isSound ? new Relaxed(portfolio, objective.Formula.Bound(certificate)) : Relaxed.Unknown;
    }

    private Certificate Certify(double slack)
    {
        var variance = Math.Max(Vectors.Dot(Set.Gradient, Set.Weights), 0);
        return new Certificate(variance, Vectors.Dot(Set.Means, Set.Weights), Method.Duals.Tradeoff, slack);
    }

    /// <summary>Each holding still missing must be bought in, which costs at least the cheapest buy-ins.</summary>
    private Relaxed WithMissingHoldings(Relaxed relaxed, int missing, double slack)
    {
        for (var variable = 0; variable < Set.Count; variable++)
        {
            if (Set.Weights[variable] <= Tolerances.Dust)
            {
                var asset = Set.Assets[variable];
                marketCosts[asset] = Method.Duals.Rows.Entry(asset, Method.ReducedCosts[variable]);
            }
        }

        var cheapest = Ranking.Smallest(marketCosts, missing);
        if (cheapest.Length < missing)
        {
            return Relaxed.Infeasible;
        }

        var leastCost = cheapest.Sum(asset => Math.Max(marketCosts[asset], 0) * bounds.SmallestBuyIn);
        var raised = objective.Formula.Bound(Certify(slack - leastCost));
        return relaxed with { Bound = Math.Max(relaxed.Bound, raised), Entrant = cheapest[0] };
    }
}
