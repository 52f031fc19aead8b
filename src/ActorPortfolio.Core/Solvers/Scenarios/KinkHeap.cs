using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>The kinks that lie along a move, nearest first. Only those that are asked for get sorted.</summary>
internal sealed class KinkHeap
{
    private (int Hinge, double Step)[] heap = [];
    private int count;

    public bool IsEmpty => count == 0;

    /// <summary>Finds the hinges that head for their kink at more than the smallest rate, and reach it within the longest step.</summary>
    public void Collect(ReadOnlySpan<double> values, ReadOnlySpan<double> rates, ReadOnlySpan<double> sides, double longest, double smallestRate)
    {
        if (heap.Length < rates.Length)
        {
            heap = new (int, double)[values.Length];
        }

        values = values[..rates.Length];
        sides = sides[..rates.Length];
        var (found, hinge) = (0, 0);
        for (; hinge <= rates.Length - Vector256<double>.Count; hinge += Vector256<double>.Count)
        {
            var side = Vectors.Load(ref MemoryMarshal.GetReference(sides), hinge);
            var approach = -side * Vectors.Load(ref MemoryMarshal.GetReference(rates), hinge);
            var distance = side * Vectors.Load(ref MemoryMarshal.GetReference(values), hinge);
            var reached = Vector256.GreaterThan(approach, Vector256.Create(smallestRate)) & Vector256.LessThan(distance, approach * longest);
            for (var lanes = reached.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                heap[found++].Hinge = hinge + BitOperations.TrailingZeroCount(lanes);
            }
        }

        for (; hinge < rates.Length; hinge++)
        {
            if (-sides[hinge] * rates[hinge] is var approach && approach > smallestRate && sides[hinge] * values[hinge] < approach * longest)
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
        Sink(0, heap[--count]);
        return (hinge, Math.Max(0, step));
    }

    private void Sink(int at, (int Hinge, double Step) kink)
    {
        for (int child; (child = (2 * at) + 1) < count; at = child)
        {
            child += child + 1 < count & heap[Math.Min(child + 1, count - 1)].Step < heap[child].Step ? 1 : 0;
            if (heap[child].Step >= kink.Step)
            {
                break;
            }

            heap[at] = heap[child];
        }

        heap[at] = kink;
    }
}
