using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Estimates every add, drop and swap of a solved set at once, from the inverse of its small covariance matrix. The
/// estimate lets the other holdings readjust freely at the present duals of their limits, so it is optimistic: a change
/// that it finds no gain in need not be solved.
/// </summary>
/// <remarks>
/// With P the inverse, w = P·Σ(set, j), s = Σ(j, j) − Σ(j, set)·w and r the reduced costs, bringing j in at weight z
/// changes the cost by r·z + s·z²/2, and taking xᵢ of i out adds (xᵢ − wᵢ·z)² / (2·Pᵢᵢ) − rᵢ·xᵢ.
/// </remarks>
/// <param name="covariance">Σ.</param>
/// <param name="keepsBudget">False for a ratio that any multiple of the weights has too.</param>
internal sealed class SwapEstimates(CovarianceMatrix covariance, bool keepsBudget)
{
    /// <summary>Entrants are estimated in blocks of this many.</summary>
    public const int Block = 64;

    /// <summary>The place of the leaver of an add.</summary>
    public const int NoLeaver = -1;

    private const int Lanes = 4;

    // A steep penalty on the sum of the weights stands for the budget.
    private readonly double stiffness = (keepsBudget ? 1e4 : 1e-9) * covariance.TypicalVariance;
    private readonly CholeskyFactor factor = new();

    // By entrant of the block in hand.
    private readonly double[] residuals = new double[Block];
    private readonly double[] slopes = new double[Block];
    private readonly double[] leastAmounts = new double[Block];
    private readonly double[] mostAmounts = new double[Block];
    private readonly double[] changes = new double[Block];

    // By holding, and then by holding or entrant.
    private int[] assets = [];
    private double[] inverse = [];
    private double[] covariances = [];
    private double[] hedges = [];
    private double curvature;
    private int size;

    /// <summary>By entrant, what the last <see cref="Estimate"/> changes the cost by.</summary>
    public ReadOnlySpan<double> Changes => changes;

    /// <param name="holdings">The assets whose weights may readjust. An asset's place is its position here.</param>
    /// <param name="bend">What the cost's curvature is as a multiple of Σ.</param>
    public void Load(ReadOnlySpan<int> holdings, double bend)
    {
        MakeRoom(holdings.Length);
        holdings.CopyTo(assets);
        size = holdings.Length;

        // Where only return counts there is no curvature, but a trace of it still says which weight a newcomer takes.
        curvature = Math.Max(bend, 1e-9);
        Invert();
    }

    /// <summary>What taking an amount of a holding out costs by curvature alone.</summary>
    public double DropCost(int place, double amount) =>
        curvature * amount * amount / (2 * inverse[(place * size) + place]);

    /// <summary>Gives an entrant of the next block its reduced cost, and the range of what it may gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetEntrant(int entrant, double slope, double least, double most)
    {
        slopes[entrant] = slope;
        leastAmounts[entrant] = least;
        mostAmounts[entrant] = most;
    }

    /// <summary>Takes the assets of the entrants that have been set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LoadBlock(ReadOnlySpan<int> block)
    {
        Turns.Offer();
        for (var j = 0; j < block.Length; j++)
        {
            residuals[j] = covariance.Variances[block[j]] + stiffness;
        }

        for (var i = 0; i < size; i++)
        {
            var target = covariances.AsSpan(i * Block, Block);
            GatherStiffened(assets[i], block, target);
            target[block.Length..].Clear();
        }

        Regress(block.Length);
    }

    /// <summary>Fills <see cref="Changes"/> for one leaver, or for none.</summary>
    /// <param name="leaver">Its place.</param>
    /// <param name="removed">The amount of it that is taken out.</param>
    /// <param name="exitCost">What that costs apart from curvature.</param>
    /// <param name="count">The entrants in the block.</param>
    /// <param name="threshold">A change to be below.</param>
    /// <returns>Whether any may be below the threshold.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Estimate(int leaver, double removed, double exitCost, int count, double threshold)
    {
        var isAdd = leaver == NoLeaver;
        var place = isAdd ? 0 : leaver;
        var weight = Vector256.Create(removed);
        var exit = Vector256.Create(exitCost);
        var firmness = Vector256.Create(isAdd ? 0 : curvature / inverse[(place * size) + place]);
        var leastBend = Vector256.Create(1e-12 * curvature * stiffness);
        var promising = Vector256<double>.Zero;
        for (var j = 0; j < count; j += Lanes)
        {
            var hedge = Vector256.LoadUnsafe(ref hedges[(place * Block) + j]);
            var slope = Vector256.LoadUnsafe(ref slopes[j]);
            var bend = Vectors.AtLeast(Vector256.LoadUnsafe(ref residuals[j]) * curvature, leastBend);
            var amount = ((weight * hedge * firmness) - slope) / (bend + (hedge * hedge * firmness));
            amount = Vectors.AtLeast(amount, Vector256.LoadUnsafe(ref leastAmounts[j]));
            amount = Vectors.AtMost(amount, Vector256.LoadUnsafe(ref mostAmounts[j]));
            var unhedged = weight - (amount * hedge);
            var change = exit + (amount * (slope + (0.5 * bend * amount))) + (0.5 * firmness * unhedged * unhedged);
            change.StoreUnsafe(ref changes[j]);
            promising |= Vector256.LessThan(change, Vector256.Create(threshold));
        }

        return promising.ExtractMostSignificantBits() != 0;
    }

    private void MakeRoom(int holdings)
    {
        if (assets.Length > holdings)
        {
            return;
        }

        var room = holdings + 8;
        assets = new int[room];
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
}
