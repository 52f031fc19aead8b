using System.Runtime.CompilerServices;

namespace ActorPortfolio.Numerics;

internal static class OrderStatistics
{
    /// <summary>
    /// Finds the value of a rank, counted from 0, in linear time (quickselect), and moves the smaller values before it.
    /// </summary>
    public static double Select(Span<double> values, int rank)
    {
        var low = 0;
        var high = values.Length - 1;
        while (low < high)
        {
            var pivot = MedianOf(values[low], values[rank], values[high]);
            var firstEqual = low + Partition(values[low..(high + 1)], pivot);
            if (rank < firstEqual)
            {
                high = firstEqual - 1;
                continue;
            }

            // Setting aside all that equal the pivot keeps many ties from taking quadratic time.
            low = firstEqual + Partition(values[firstEqual..(high + 1)], Math.BitIncrement(pivot));
            if (rank < low)
            {
                break;
            }
        }

        return values[rank];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double MedianOf(double a, double b, double c) =>
        Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));

    /// <summary>
    /// Moves the values below the pivot to the front, and counts them. It has no branch on the values, which a
    /// processor could not predict.
    /// </summary>
    private static int Partition(Span<double> values, double pivot)
    {
        var below = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = values[below];
            values[below] = value;
            below += value < pivot ? 1 : 0;
        }

        return below;
    }
}
