using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorPortfolio.Numerics;

/// <summary>Picks the smallest few of many scores. Ties go to the lower index, on every machine.</summary>
internal static class Ranking
{
    // The rank in the sample that becomes the cut-off.
    private const int SampleRank = 12;

    /// <summary>The indices of the smallest scores, smallest first.</summary>
    public static int[] Smallest(ReadOnlySpan<double> scores, int count)
    {
        var chosen = new int[Math.Min(count, scores.Length)];
        var found = Smallest(scores, double.PositiveInfinity, chosen);
        return chosen[..found];
    }

    /// <summary>The indices of the largest scores, largest first.</summary>
    public static int[] Largest(double[] scores, int count) =>
        Smallest(Array.ConvertAll(scores, score => -score), count);

    /// <summary>Writes the indices of the smallest scores below a limit, smallest first, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Smallest(ReadOnlySpan<double> scores, double limit, Span<int> chosen)
    {
        var count = 0;
        for (var index = 0; index < scores.Length && chosen.Length > 0; index++)
        {
            Insert(scores, index, chosen, ref count, ref limit);
        }

        return count;
    }

    /// <summary>
    /// The same for a padded line, of which it skips a whole vector at a time. It chooses at least one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int SmallestOfPadded(Span<double> scores, double limit, Span<int> chosen)
    {
        var count = 0;
        var blocks = WideVectors.Blocks(scores);
        for (var block = 0; block < blocks.Length; block++)
        {
            var hits = Vector512.LessThan(blocks[block], Vector512.Create(limit)).ExtractMostSignificantBits();
            for (; hits != 0; hits &= hits - 1)
            {
                var index = (block * WideVectors.Lanes) + BitOperations.TrailingZeroCount(hits);
                Insert(scores, index, chosen, ref count, ref limit);
            }
        }

        return count;
    }

    /// <summary>
    /// The indices of about so many of the smallest finite scores, in index order. The cut-off comes from a sample,
    /// which is several times quicker than ranking them all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int AboutSmallest(ReadOnlySpan<double> scores, int wanted, Span<int> chosen)
    {
        var limit = wanted < scores.Length ? SampledCutoff(scores, wanted) : double.MaxValue;
        var limits = Vector256.Create(limit);
        var count = 0;
        var next = 0;
        for (; next <= scores.Length - Vectors.Lanes; next += Vectors.Lanes)
        {
            var isWithin = Vector256.LessThanOrEqual(Vectors.Load(scores, next), limits);

            // A bit for each lane that passes. Each round clears the lowest.
            for (var hits = isWithin.ExtractMostSignificantBits(); hits != 0; hits &= hits - 1)
            {
                chosen[count++] = next + BitOperations.TrailingZeroCount(hits);
            }
        }

        for (; next < scores.Length; next++)
        {
            chosen[count] = next;
            count += scores[next] <= limit ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(
        ReadOnlySpan<double> scores, int index, Span<int> chosen, ref int count, ref double limit)
    {
        var score = scores[index];
        if (score < limit)
        {
            // Once the list is full, the newcomer pushes out the last.
            if (count < chosen.Length)
            {
                count++;
            }

            var place = count - 1;
            for (; place > 0 && scores[chosen[place - 1]] > score; place--)
            {
                chosen[place] = chosen[place - 1];
            }

            chosen[place] = index;
            if (count == chosen.Length)
            {
                limit = scores[chosen[count - 1]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SampledCutoff(ReadOnlySpan<double> scores, int wanted)
    {
        Span<double> least = stackalloc double[SampleRank];
        least.Fill(double.MaxValue);
        var stride = Math.Max(wanted / SampleRank, 1);
        for (var index = 0; index < scores.Length; index += stride)
        {
            var score = scores[index];
            var place = SampleRank - 1;
            if (score < least[place])
            {
                for (; place > 0 && least[place - 1] > score; place--)
                {
                    least[place] = least[place - 1];
                }

                least[place] = score;
            }
        }

        return least[^1];
    }
}
