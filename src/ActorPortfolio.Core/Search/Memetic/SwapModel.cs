using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers.Quadratic;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Estimates every add, drop and swap of a solved set at once, from the inverse of its small covariance matrix. The
/// estimate lets the other holdings readjust freely at the present duals of their limits, so it is optimistic: a change
/// that it finds no gain in need not be solved.
/// </summary>
/// <remarks>
/// With P the inverse, w = P·Σ(set, j), s = Σ(j, j) − Σ(j, set)·w and r the reduced costs, bringing j in at weight z
/// changes the cost by r·z + s·z²/2, and taking i out adds (xᵢ − wᵢ·z)² / (2·Pᵢᵢ) − rᵢ·xᵢ.
/// </remarks>
internal sealed class SwapModel
{
    // Entrants are estimated in blocks of this many.
    private const int Block = 64;
    private const int Lanes = 4;
    private const int NoLeaver = -1;

    private readonly Bounds bounds;
    private readonly CovarianceMatrix covariance;
    private readonly double stiffness;
    private readonly CholeskyFactor factor = new();

    // By entrant of the block in hand.
    private readonly double[] residuals = new double[Block];
    private readonly double[] slopes = new double[Block];
    private readonly double[] buyIns = new double[Block];
    private readonly double[] caps = new double[Block];
    private readonly double[] changes = new double[Block];

    // By holding, and then by holding or entrant.
    private int[] assets = [];
    private double[] weights = [];
    private double[] exitCosts = [];
    private double[] inverse = [];
    private double[] covariances = [];
    private double[] hedges = [];
    private double curvature;
    private int size;

    public SwapModel(Bounds bounds, MomentObjective objective)
    {
        this.bounds = bounds;
        covariance = objective.Covariance;

        // A ratio ignores the budget. Any other cost must keep it, for which a steep penalty on the sum stands.
        stiffness = (objective.Formula.IsRatio ? 1e-9 : 1e4) * covariance.TypicalVariance;
    }

    /// <summary>Takes the holdings and the duals of the solver's last solve.</summary>
    public void Load(QuadraticSolver solver)
    {
        var set = solver.Set;
        var duals = solver.Method.Duals;
        MakeRoom(set.Count);

        // Where only return counts there is no curvature, but a trace of it still says which weight a newcomer takes.
        curvature = Math.Max(duals.RiskWeight, 1e-9);
        size = 0;
        for (var variable = 0; variable < set.Count; variable++)
        {
            var asset = set.Assets[variable];
            var weight = set.Weights[variable];
            if (weight > Tolerances.Dust)
            {
                assets[size] = asset;
                weights[size] = weight;
                exitCosts[size] = -(solver.Method.ReducedCosts[variable] * weight)
                    - duals.Rows.PurchaseCost(asset, weight);
                size++;
            }
        }

        Invert();
    }

    /// <summary>Offers every drop, and every add and swap that brings in one of the entrants.</summary>
    public void Offer(ReadOnlySpan<int> entrants, ReadOnlySpan<double> reducedCosts, SetChanges best)
    {
        for (var i = 0; i < size && size > bounds.MinAssets; i++)
        {
            var dropCost = curvature * weights[i] * weights[i] / (2 * inverse[(i * size) + i]);
            best.Offer(exitCosts[i] + dropCost, assets[i], AssetSets.None);
        }

        var firstLeaver = size < bounds.MaxAssets ? NoLeaver : 0;
        for (var first = 0; first < entrants.Length; first += Block)
        {
            Turns.Offer();
            var block = entrants[first..Math.Min(first + Block, entrants.Length)];
            LoadBlock(block, reducedCosts);
            Regress(block.Length);
            for (var leaver = firstLeaver; leaver < size; leaver++)
            {
                if (!Estimate(leaver, block.Length, best.Threshold))
                {
                    continue;
                }

                var leaving = leaver == NoLeaver ? AssetSets.None : assets[leaver];
                for (var j = 0; j < block.Length; j++)
                {
                    best.Offer(changes[j], leaving, block[j]);
                }
            }
        }
    }

    private void MakeRoom(int holdings)
    {
        if (assets.Length >= holdings)
        {
            return;
        }

        var room = holdings + 8;
        assets = new int[room];
        weights = new double[room];
        exitCosts = new double[room];
        inverse = new double[room * room];
        covariances = new double[room * Block];
        hedges = new double[room * Block];
    }

    private void Invert()
    {
        factor.Clear();
        for (var i = 0; i < size; i++)
        {
            var entries = inverse.AsSpan(0, i + 1);
            GatherStiffened(assets[i], assets.AsSpan(0, i + 1), entries);
            factor.Append(entries);
        }

        for (var i = 0; i < size; i++)
        {
            Turns.Offer();
            var row = inverse.AsSpan(i * size, size);
            row.Clear();
            row[i] = 1;
            factor.Solve(row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void GatherStiffened(int asset, ReadOnlySpan<int> others, Span<double> target)
    {
        covariance.Gather(asset, others, target);
        Vectors.Add(target[..others.Length], stiffness);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadBlock(ReadOnlySpan<int> block, ReadOnlySpan<double> reducedCosts)
    {
        for (var j = 0; j < block.Length; j++)
        {
            var entrant = block[j];
            residuals[j] = covariance.Variances[entrant] + stiffness;
            slopes[j] = reducedCosts[entrant];
            buyIns[j] = bounds.BuyIns[entrant];
            caps[j] = bounds.Caps[entrant];
        }

        for (var i = 0; i < size; i++)
        {
            var target = covariances.AsSpan(i * Block, Block);
            GatherStiffened(assets[i], block, target);
            target[block.Length..].Clear();
        }
    }

    /// <summary>Works out w and s for a block of entrants, sixteen at a time in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Regress(int count)
    {
        ref var cells = ref MemoryMarshal.GetArrayDataReference(covariances);
        for (var j = 0; j < count; j += 4 * Lanes)
        {
            for (var i = 0; i < size; i++)
            {
                Vector256<double> first = default, second = default, third = default, fourth = default;
                var row = inverse.AsSpan(i * size, size);
                for (var k = 0; k < row.Length; k++)
                {
                    var scale = Vector256.Create(row[k]);
                    var at = (k * Block) + j;
                    first += scale * Vectors.Load(ref cells, at);
                    second += scale * Vectors.Load(ref cells, at + Lanes);
                    third += scale * Vectors.Load(ref cells, at + (2 * Lanes));
                    fourth += scale * Vectors.Load(ref cells, at + (3 * Lanes));
                }

                KeepHedge(first, i, j);
                KeepHedge(second, i, j + Lanes);
                KeepHedge(third, i, j + (2 * Lanes));
                KeepHedge(fourth, i, j + (3 * Lanes));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepHedge(Vector256<double> hedge, int holding, int entrant)
    {
        var at = (holding * Block) + entrant;
        hedge.StoreUnsafe(ref hedges[at]);
        var explained = hedge * Vector256.LoadUnsafe(ref covariances[at]);
        var residual = Vector256.LoadUnsafe(ref residuals[entrant]) - explained;
        residual.StoreUnsafe(ref residuals[entrant]);
    }

    /// <summary>Fills the changes for one leaver, or for none.</summary>
    /// <returns>Whether any may be below the threshold.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Estimate(int leaver, int count, double threshold)
    {
        var isAdd = leaver == NoLeaver;
        var place = isAdd ? 0 : leaver;
        var weight = Vector256.Create(weights[place]);
        var exit = Vector256.Create(isAdd ? 0 : exitCosts[place]);
        var firmness = Vector256.Create(isAdd ? 0 : curvature / inverse[(place * size) + place]);
        var leastBend = Vector256.Create(1e-12 * curvature * stiffness);
        var promising = Vector256<double>.Zero;
        for (var j = 0; j < count; j += Lanes)
        {
            var hedge = Vector256.LoadUnsafe(ref hedges[(place * Block) + j]);
            var slope = Vector256.LoadUnsafe(ref slopes[j]);
            var bend = Vectors.AtLeast(Vector256.LoadUnsafe(ref residuals[j]) * curvature, leastBend);
            var amount = ((weight * hedge * firmness) - slope) / (bend + (hedge * hedge * firmness));
            amount = Vectors.AtLeast(amount, Vector256.LoadUnsafe(ref buyIns[j]));
            amount = Vectors.AtMost(amount, Vector256.LoadUnsafe(ref caps[j]));
            var unhedged = weight - (amount * hedge);
            var change = exit + (amount * (slope + (0.5 * bend * amount))) + (0.5 * firmness * unhedged * unhedged);
            change.StoreUnsafe(ref changes[j]);
            promising |= Vector256.LessThan(change, Vector256.Create(threshold));
        }

        return promising.ExtractMostSignificantBits() != 0;
    }
}
