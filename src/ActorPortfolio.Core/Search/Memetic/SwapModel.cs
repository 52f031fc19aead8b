using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Exact;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Objectives;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Estimates every add, drop and swap of a solved set at once, from the inverse of its small covariance matrix. The
/// estimate lets the other holdings readjust freely at the present prices of their limits, so it is optimistic: a change
/// that it finds no gain in need not be solved.
/// </summary>
/// <remarks>
/// With P the inverse, w = P·Σ(set, j), s = Σ(j, j) − Σ(j, set)·w and r the reduced costs, bringing j in at weight z
/// changes the cost by r·z + s·z²/2, and taking i out adds (xᵢ − wᵢ·z)² / (2·Pᵢᵢ) − rᵢ·xᵢ.
/// </remarks>
internal sealed class SwapModel(Market market, PortfolioLimits limits, bool scaleFree)
{
    private const int Block = 64;
    private const int Lanes = 4;

    // A ratio ignores the budget. Any other cost must keep it, which a steep penalty on the sum of changes stands for.
    private readonly double stiffness = (scaleFree ? 1e-9 : 1e4) * PortfolioMoments.TypicalVariance(market);
    private readonly double[] variances = PortfolioMoments.Variances(market);
    private readonly CholeskyFactor factor = new();
    private readonly double[] residual = new double[Block];
    private readonly double[] price = new double[Block];
    private readonly double[] changes = new double[Block];
    private int[] assets = [];
    private double[] inverse = [];
    private double[] weights = [];
    private double[] exitCosts = [];
    private double[] covariances = [];
    private double[] hedges = [];
    private double curvature;
    private int size;

    /// <summary>Takes the holdings and the prices of the solver's last solve.</summary>
    public void Load(MomentSolver solver)
    {
        var (set, prices) = (solver.Set, solver.Method.Prices);
        if (assets.Length < set.Count)
        {
            var room = set.Count + 8;
            (assets, weights, exitCosts) = (new int[room], new double[room], new double[room]);
            (inverse, covariances, hedges) = (new double[room * room], new double[room * Block], new double[room * Block]);
        }

        // Where only return counts there is no curvature, but a trace of it still says which weight a newcomer takes.
        (curvature, size) = (Math.Max(prices.RiskWeight, 1e-9), 0);
        factor.Clear();
        for (var variable = 0; variable < set.Count; variable++)
        {
            if (set.Weights[variable] is > PortfolioLimits.Dust and var weight)
            {
                (assets[size], weights[size]) = (set.Assets[variable], weight);
                exitCosts[size++] = -(solver.Method.ReducedCosts[variable] * weight) - (prices.Purchase * Math.Max(weight - set.Kinks[variable], 0));
                for (var other = 0; other < size; other++)
                {
                    inverse[other] = PortfolioMoments.Row(market, set.Assets[variable])[assets[other]] + stiffness;
                }

                factor.Append(inverse);
            }
        }

        for (var i = 0; i < size; i++)
        {
            var row = inverse.AsSpan(i * size, size);
            row.Clear();
            row[i] = 1;
            factor.SolveLower(row);
            factor.SolveUpper(row);
        }
    }

    /// <summary>Offers every drop, and every add and swap that brings in one of the entrants.</summary>
    public void Offer(ReadOnlySpan<int> entrants, ReadOnlySpan<double> reducedCosts, SetChanges best)
    {
        for (var i = 0; i < size && size > limits.MinAssets; i++)
        {
            best.Offer(exitCosts[i] + (curvature * weights[i] * weights[i] / (2 * inverse[(i * size) + i])), assets[i], -1);
        }

        for (var first = 0; first < entrants.Length; first += Block)
        {
            var block = entrants[first..Math.Min(first + Block, entrants.Length)];
            Regress(block, reducedCosts);
            for (var i = size < limits.MaxAssets ? -1 : 0; i < size; i++)
            {
                if (Estimate(i, block.Length, best.Threshold))
                {
                    for (var j = 0; j < block.Length; j++)
                    {
                        best.Offer(changes[j], i < 0 ? -1 : assets[i], block[j]);
                    }
                }
            }
        }
    }

    /// <summary>Works out w and s for a block of entrants, sixteen at a time in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Regress(ReadOnlySpan<int> block, ReadOnlySpan<double> reducedCosts)
    {
        for (var j = 0; j < block.Length; j++)
        {
            (residual[j], price[j]) = (variances[block[j]] + stiffness, reducedCosts[block[j]]);
        }

        for (var i = 0; i < size; i++)
        {
            var source = PortfolioMoments.Row(market, assets[i]);
            var target = covariances.AsSpan(i * Block, Block);
            for (var j = 0; j < block.Length; j++)
            {
                target[j] = source[block[j]] + stiffness;
            }

            target[block.Length..].Clear();
        }

        ref var covariance = ref MemoryMarshal.GetArrayDataReference(covariances);
        for (var j = 0; j < block.Length; j += 4 * Lanes)
        {
            for (var i = 0; i < size; i++)
            {
                Vector256<double> a = default, b = default, c = default, d = default;
                var row = inverse.AsSpan(i * size, size);
                for (var k = 0; k < row.Length; k++)
                {
                    var (scale, at) = (Vector256.Create(row[k]), (k * Block) + j);
                    a += scale * Vectors.Load(ref covariance, at);
                    b += scale * Vectors.Load(ref covariance, at + Lanes);
                    c += scale * Vectors.Load(ref covariance, at + (2 * Lanes));
                    d += scale * Vectors.Load(ref covariance, at + (3 * Lanes));
                }

                Keep(a, i, j);
                Keep(b, i, j + Lanes);
                Keep(c, i, j + (2 * Lanes));
                Keep(d, i, j + (3 * Lanes));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(Vector256<double> hedge, int i, int j)
    {
        hedge.StoreUnsafe(ref hedges[(i * Block) + j]);
        (Vector256.LoadUnsafe(ref residual[j]) - (hedge * Vector256.LoadUnsafe(ref covariances[(i * Block) + j]))).StoreUnsafe(ref residual[j]);
    }

    /// <summary>Fills the changes for one leaver, or for none if it is −1, and says whether any may be below the threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Estimate(int leaver, int count, double threshold)
    {
        var place = Math.Max(leaver, 0);
        var (weight, exit) = (Vector256.Create(weights[place]), Vector256.Create(leaver < 0 ? 0 : exitCosts[place]));
        var firmness = Vector256.Create(leaver < 0 ? 0 : curvature / inverse[(place * size) + place]);
        var (floor, cap, least) = (Vector256.Create(limits.Floor), Vector256.Create(limits.Cap), Vector256.Create(1e-12 * curvature * stiffness));
        var promising = Vector256<double>.Zero;
        for (var j = 0; j < count; j += Lanes)
        {
            var (hedge, slope) = (Vector256.LoadUnsafe(ref hedges[(place * Block) + j]), Vector256.LoadUnsafe(ref price[j]));
            var bend = AtLeast(Vector256.LoadUnsafe(ref residual[j]) * curvature, least);
            var amount = AtLeast(((weight * hedge * firmness) - slope) / (bend + (hedge * hedge * firmness)), floor);
            amount = Vector256.ConditionalSelect(Vector256.LessThan(amount, cap), amount, cap);
            var unhedged = weight - (amount * hedge);
            var change = exit + (amount * (slope + (0.5 * bend * amount))) + (0.5 * firmness * unhedged * unhedged);
            change.StoreUnsafe(ref changes[j]);
            promising |= Vector256.LessThan(change, Vector256.Create(threshold));
        }

        return promising.ExtractMostSignificantBits() != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> AtLeast(Vector256<double> value, Vector256<double> least) =>
        Vector256.ConditionalSelect(Vector256.GreaterThan(value, least), value, least);
}
