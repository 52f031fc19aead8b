using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>The kinks that lie along a move, nearest first. Only those that are asked for get sorted.</summary>
internal sealed class KinkHeap
{
    private const int Lanes = Vectors.Lanes;

    private (int Hinge, double Step)[] heap = [];
    private int count;

    public bool IsEmpty => count == 0;

    /// <summary>Finds the hinges that head for their kink above some rate, and reach it within some step.</summary>
    public void Collect(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> rates,
        ReadOnlySpan<double> sides,
        double longestStep,
        double smallestRate)
    {
        if (heap.Length < rates.Length)
        {
            heap = new (int, double)[2 * rates.Length];
        }

        values = values[..rates.Length];
        sides = sides[..rates.Length];
        var found = 0;
        var hinge = 0;
        for (; hinge <= rates.Length - Lanes; hinge += Lanes)
        {
            var side = Vectors.Load(sides, hinge);
            var approach = -side * Vectors.Load(rates, hinge);
            var distance = side * Vectors.Load(values, hinge);
            var approaches = Vector256.GreaterThan(approach, Vector256.Create(smallestRate));
            var arrives = Vector256.LessThan(distance, approach * longestStep);

            // A bit for each lane that passes both tests. Each round clears the lowest.
            for (var lanes = (approaches & arrives).ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                heap[found++].Hinge = hinge + BitOperations.TrailingZeroCount(lanes);
            }
        }

        for (; hinge < rates.Length; hinge++)
        {
            var approach = -sides[hinge] * rates[hinge];
            var distance = sides[hinge] * values[hinge];
            if (approach > smallestRate && distance < approach * longestStep)
            {
                heap[found++].Hinge = hinge;
            }
        }

        count = found;
        foreach (ref var kink in heap.AsSpan(0, count))
        {
            kink.Step = -values[kink.Hinge] / rates[kink.Hinge];
        }

        for (var parent = (count / 2) - 1; parent >= 0; parent--)
        {
            Sink(parent, heap[parent]);
        }
    }

    public (int Hinge, double Step) Pop()
    {
        var (hinge, step) = heap[0];
        count--;
        Sink(0, heap[count]);
        return (hinge, Math.Max(0, step));
    }

    private void Sink(int at, (int Hinge, double Step) kink)
    {
        while ((2 * at) + 1 < count)
        {
            var child = NearerChild(at);
            if (heap[child].Step >= kink.Step)
            {
                break;
            }

            heap[at] = heap[child];
            at = child;
        }

        heap[at] = kink;
    }

    // Without a branch on the steps, which a processor could not predict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NearerChild(int parent)
    {
        var left = (2 * parent) + 1;
        var right = Math.Min(left + 1, count - 1);
        return left + (heap[right].Step < heap[left].Step ? 1 : 0);
    }
}
