using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Tabu;

/// <summary>
/// Tabu search on sets of one size (Glover 1989). Each step makes the best swap, even one that loses, and the two
/// assets may not change back for a few steps, so the walk climbs out of the local optima at which a descent stops. It
/// only proposes a set: the exact solver settles that set's weights and cost.
/// </summary>
internal sealed class TabuWalk
{
    // With no more holdings than this, solving each swap afresh is as quick, and local optima are few.
    private const int FewHoldings = 10;

    // A walk ends after so many steps without a gain.
    private const int PatiencePerHolding = 3;
    private const int MostPatience = 300;

    // The tableau's rounding builds up over the steps, and must not pass for a gain.
    private const double SmallestGain = 1e-8;

    private readonly Tableau tableau;
    private readonly PrincipalPivoting pivoting;
    private readonly SwapScan scan;

    // By column, the first step at which its asset may change sides again.
    private double[] freeFrom = [];

    public TabuWalk(Model model, MomentObjective objective)
    {
        tableau = new Tableau(model, objective);
        pivoting = new PrincipalPivoting(model, tableau, objective.Covariance.TypicalVariance);
        scan = new SwapScan(tableau);
    }

    /// <summary>The sets visited so far.</summary>
    public long Evaluations { get; private set; }

    /// <summary>Whether a model's cost is V/2 − t·E for one t, up to its scale, over many holdings.</summary>
    public static bool Suits(Model model) =>
        model.Objective is MomentObjective { Formula.FixedTradeoff: not null }
        && model.Bounds is { IsPlain: true, MaxAssets: > FewHoldings }
        && !IsSmallKnapsack(model.Bounds);

    /// <summary>Walks until it has gone a while without a gain.</summary>
    /// <param name="start">A set with its best weights; a newcomer may have none yet.</param>
    /// <param name="candidates">The other assets that may come in.</param>
    /// <param name="tabu">Candidates that have just left.</param>
    /// <param name="random">The generator.</param>
    /// <returns>The best set on the way, ascending, or null if none beat the start.</returns>
    public int[]? Walk(Portfolio start, ReadOnlySpan<int> candidates, ReadOnlySpan<int> tabu, ref Rng random)
    {
        tableau.Load(start, candidates);
        if (!pivoting.TryBegin())
        {
            return null;
        }

        BarAtStart(tabu, ref random);
        int[]? best = null;
        var bestCost = tableau.Cost();
        var patience = Math.Min(PatiencePerHolding * start.Assets.Length, MostPatience);
        var lastStep = patience;
        for (var step = 1; step <= lastStep && TryStep(step, ref random); step++)
        {
            var cost = tableau.Cost();
            if (cost < bestCost - (SmallestGain * Math.Abs(bestCost)))
            {
                best ??= new int[start.Assets.Length];
                tableau.Holdings.CopyTo(best);
                bestCost = cost;
                lastStep = step + patience;
            }
        }

        best.AsSpan().Sort();
        return best;
    }

    // A walk does not see which buy-ins fit the budget together, and with so few holdings descents are cheap enough.
    private static bool IsSmallKnapsack(Bounds bounds) =>
        !bounds.IsUniform && bounds.BuyInsCrowd(bounds.MaxAssets) && bounds.MaxAssets <= 3 * FewHoldings;

    // Tenures are random, since a fixed one lets the walk settle into a cycle of just that length.
    private static int StepsOut(ref Rng random) => 5 + random.Next(10);

    private static int StepsIn(ref Rng random) => random.Next(3);

    private void BarAtStart(ReadOnlySpan<int> tabu, ref Rng random)
    {
        Buffers.Clear(ref freeFrom, tableau.Responses.Length);
        for (var column = tableau.FirstCandidate; column < tableau.Count; column++)
        {
            if (!tableau[column].MayLeave)
            {
                freeFrom[column] = double.PositiveInfinity;
            }
            else if (tabu.Contains(tableau[column].Asset))
            {
                freeFrom[column] = 1 + StepsOut(ref random);
            }
        }
    }

    /// <returns>False where the walk cannot go on.</returns>
    private bool TryStep(int step, ref Rng random)
    {
        Turns.Offer();
        if (scan.Best(freeFrom, step) is not { } swap)
        {
            return false;
        }

        // The two assets exchange columns.
        freeFrom[swap.Entrant] = step + 1 + StepsOut(ref random);
        freeFrom[swap.Leaver] = step + 1 + StepsIn(ref random);
        Evaluations++;
        return tableau.TrySwap(swap.Leaver, swap.Entrant) && pivoting.TrySettle();
    }
}
