using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Tabu;

/// <summary>A holding's column and a candidate's, with the change in cost that exchanging them should bring.</summary>
internal readonly record struct Swap(int Leaver, int Entrant, double Change);

/// <summary>
/// Finds the best of all the swaps in a tableau. A swap's change is exact unless it takes another weight to a limit.
/// </summary>
/// <remarks>
/// Without holding i the cost rises by some exit cost, and candidate j then has the reduced cost r = rⱼ + aᵢ·Tᵢⱼ and
/// the curvature s = sⱼ + bᵢ·Tᵢⱼ². Bringing it in at weight z adds r·z + s·z²/2, which is never below −r²/2s.
/// </remarks>
internal sealed class SwapScan(Tableau tableau)
{
    private const int Lanes = WideVectors.Lanes;

    // The candidates' reduced costs; NaN, which fails every test, in any column that may not enter.
    private double[] slopes = [];
    private double[] exitCosts = [];

    /// <param name="freeFrom">By column, the first step at which it may change sides; as long as a line.</param>
    /// <param name="step">The present step.</param>
    /// <returns>Null where no swap is allowed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Swap? Best(ReadOnlySpan<double> freeFrom, int step)
    {
        LoadSlopes(freeFrom, step);
        var cheapest = LoadExitCosts(freeFrom, step);
        if (cheapest < 0)
        {
            return null;
        }

        // The cheapest leaver goes first, so that few swaps of the others pass the quick test.
        var best = new Swap(cheapest, Entrant: -1, double.PositiveInfinity);
        ScanLine(cheapest, ref best);
        for (var leaver = tableau.FirstHolding; leaver < tableau.FirstCandidate; leaver++)
        {
            if (leaver != cheapest && double.IsFinite(exitCosts[leaver]))
            {
                ScanLine(leaver, ref best);
            }
        }

        return best.Entrant >= 0 ? best : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LoadSlopes(ReadOnlySpan<double> freeFrom, int step)
    {
        var responses = tableau.Responses;
        if (slopes.Length != responses.Length)
        {
            slopes = new double[responses.Length];
            exitCosts = new double[responses.Length];
        }

        var now = Vector512.Create((double)step);
        for (var column = 0; column < slopes.Length; column += Lanes)
        {
            // A comparison that holds sets every bit, which is a NaN.
            var isTabu = Vector512.GreaterThan(Vector512.Create(freeFrom[column..]), now);
            (Vector512.Create(responses[column..]) | isTabu).CopyTo(slopes, column);
        }

        slopes.AsSpan(0, tableau.FirstCandidate).Fill(double.NaN);
        slopes.AsSpan(tableau.Count).Fill(double.NaN);
    }

    /// <returns>The column that is cheapest to take out, or −1 if none may leave.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LoadExitCosts(ReadOnlySpan<double> freeFrom, int step)
    {
        var cheapest = -1;
        var lowest = double.PositiveInfinity;
        for (var column = tableau.FirstHolding; column < tableau.FirstCandidate; column++)
        {
            var isPinned = tableau.IsBasic(column) && !tableau.CanPivot(column);
            var mayLeave = freeFrom[column] <= step && tableau[column].MayLeave && !isPinned;
            exitCosts[column] = mayLeave ? ExitCost(column) : double.PositiveInfinity;
            if (exitCosts[column] < lowest)
            {
                cheapest = column;
                lowest = exitCosts[column];
            }
        }

        return cheapest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ExitCost(int column)
    {
        var weight = tableau.Level(column);
        var pivot = tableau.Diagonal[column];
        return tableau.IsBasic(column)
            ? -weight * weight / (2 * pivot)
            : weight * ((pivot * weight / 2) - tableau.Slope(column));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScanLine(int leaver, ref Swap best)
    {
        var line = tableau.Line(leaver);
        var diagonal = tableau.Diagonal;
        var exitCost = exitCosts[leaver];
        var weight = tableau.Level(leaver);
        var slopeFactor = tableau.IsBasic(leaver) ? weight / diagonal[leaver] : -weight;
        var bendFactor = tableau.IsBasic(leaver) ? -1 / diagonal[leaver] : 0;

        var start = tableau.FirstCandidate / Lanes * Lanes;
        while (start < line.Length)
        {
            // To beat the best swap, r·|r| must be below this multiple of s.
            var limit = exitCost > best.Change ? 2 * (best.Change - exitCost) : double.PositiveInfinity;
            var hits = NextHits(line, ref start, slopeFactor, bendFactor, limit);
            for (; hits != 0; hits &= hits - 1)
            {
                var entrant = start + BitOperations.TrailingZeroCount(hits);
                var slope = slopes[entrant] + (slopeFactor * line[entrant]);
                var bend = diagonal[entrant] + (bendFactor * line[entrant] * line[entrant]);
                var amount = tableau[entrant].Clamp(-slope / bend);
                var change = exitCost + (amount * (slope + (bend * amount / 2)));
                if (change < best.Change && amount > 0)
                {
                    best = new Swap(leaver, entrant, change);
                }
            }

            start += Lanes;
        }
    }

    /// <summary>The quick test: goes on to the next eight candidates of which some pass, and marks those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextHits(
        ReadOnlySpan<double> line,
        ref int start,
        double slopeFactor,
        double bendFactor,
        double limit)
    {
        ref var entries = ref MemoryMarshal.GetReference(line);
        ref var reducedCosts = ref MemoryMarshal.GetArrayDataReference(slopes);
        ref var residuals = ref MemoryMarshal.GetReference(tableau.Diagonal);
        var slopeFactors = Vector512.Create(slopeFactor);
        var bendFactors = Vector512.Create(bendFactor);
        var limits = Vector512.Create(limit);
        for (var at = (nuint)start; at < (nuint)line.Length; at += Lanes)
        {
            var entry = Vector512.LoadUnsafe(ref entries, at);
            var slope = Vector512.LoadUnsafe(ref reducedCosts, at) + (slopeFactors * entry);
            var bend = Vector512.LoadUnsafe(ref residuals, at) + (bendFactors * entry * entry);
            var hits = Vector512.LessThan(slope * Vector512.Abs(slope), limits * bend).ExtractMostSignificantBits();
            if (hits != 0)
            {
                start = (int)at;
                return hits;
            }
        }

        start = line.Length;
        return 0;
    }
}
