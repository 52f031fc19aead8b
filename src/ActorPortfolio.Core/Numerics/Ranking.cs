using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorPortfolio.Numerics;

/// <summary>Picks the smallest few of many scores. Ties go to the lower index, so the choice is the same everywhere.</summary>
internal static class Ranking
{
    /// <summary>The indices of the smallest scores, smallest first.</summary>
    public static int[] Smallest(ReadOnlySpan<double> scores, int count)
    {
        var chosen = new int[Math.Min(count, scores.Length)];
        return chosen[..Smallest(scores, double.PositiveInfinity, chosen)];
    }

    /// <summary>The indices of the largest scores, largest first.</summary>
    public static int[] Largest(double[] scores, int count) => Smallest(Array.ConvertAll(scores, score => -score), count);

    /// <summary>Fills <paramref name="chosen"/> with indices of scores below a limit, smallest first, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Smallest(ReadOnlySpan<double> scores, double limit, Span<int> chosen)
    {
        var count = 0;
        for (var index = 0; index < scores.Length && chosen.Length > 0; index++)
        {
            var score = scores[index];
            if (score < limit)
            {
                var place = count < chosen.Length ? count++ : count - 1;
                for (; place > 0 && scores[chosen[place - 1]] > score; place--)
                {
                    chosen[place] = chosen[place - 1];
                }

                chosen[place] = index;
                limit = count == chosen.Length ? scores[chosen[count - 1]] : limit;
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
        const int Rank = 12;
        var limit = double.MaxValue;
        if (wanted < scores.Length)
        {
            Span<double> least = stackalloc double[Rank];
            least.Fill(limit);
            for (var index = 0; index < scores.Length; index += Math.Max(wanted / Rank, 1))
            {
                var (score, place) = (scores[index], Rank - 1);
                if (score < least[place])
                {
                    for (; place > 0 && least[place - 1] > score; place--)
                    {
                        least[place] = least[place - 1];
                    }

                    least[place] = score;
                }
            }

            limit = least[^1];
        }

        var (count, next) = (0, 0);
        for (; next <= scores.Length - Vector256<double>.Count; next += Vector256<double>.Count)
        {
            for (var hits = Vector256.LessThanOrEqual(Vectors.Load(scores, next), Vector256.Create(limit)).ExtractMostSignificantBits(); hits != 0; hits &= hits - 1)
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
}
