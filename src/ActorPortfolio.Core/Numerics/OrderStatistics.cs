namespace ActorPortfolio.Numerics;

internal static class OrderStatistics
{
    /// <summary>Finds the value of a rank, counted from 0, in linear time, and moves the smaller values before it.</summary>
    public static double Select(Span<double> values, int rank)
    {
        for (int low = 0, high = values.Length - 1; low < high;)
        {
            double first = values[low], middle = values[rank], last = values[high];
            var pivot = Math.Max(Math.Min(first, middle), Math.Min(Math.Max(first, middle), last));
            var below = Partition(values[low..(high + 1)], pivot) + low;
            if (rank < below)
            {
                high = below - 1;
            }
            else if ((low = Partition(values[below..(high + 1)], Math.BitIncrement(pivot)) + below) > rank)
            {
                break;
            }
        }

        return values[rank];
    }

    // Without a branch on the values, which a processor could not predict.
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
