using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Numerics;

public class NumericsTests
{
    [Fact]
    public void Portable_functions_agree_with_the_platforms()
    {
        var random = Rng.For(1, 1);
        for (var trial = 0; trial < 20_000; trial++)
        {
            var x = Math.ScaleB(random.NextGaussian(), random.Next(18) - 11);
            Assert.Equal(1, PortableMath.Exp(x) / Math.Exp(x), 1e-15);
            Assert.Equal(1, PortableMath.Log(Math.Exp(x)) / Math.Log(Math.Exp(x)), 1e-15);
        }

        Assert.Equal([0, double.PositiveInfinity, double.NegativeInfinity, 0], new[] { PortableMath.Exp(-800), PortableMath.Exp(800), PortableMath.Log(0), PortableMath.Pow(0, 2) });
    }

    // From the definition of xoshiro256++: rotl(1 + 4, 23) + 1, then one step of the state.
    [Fact]
    public void The_generator_is_xoshiro256_plus_plus()
    {
        var random = new Rng(1, 2, 3, 4);
        Assert.Equal([41943041UL, 58720359UL], new[] { random.NextBits(), random.NextBits() });
    }

    [Fact]
    public void Vector_passes_agree_with_plain_loops_at_every_length() => Assert.All(Enumerable.Range(1, 40), length =>
    {
        var random = Rng.For(length, 1);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextGaussian())];
        double[] a = Draw(length), b = Draw(length), matrix = Draw(7 * length), factors = Draw(6), sum = [.. a], difference = [.. a], product = new double[length];
        int[] rows = [6, 0, 3, 2, 5, 1];

        Vectors.AddRows(sum, matrix, rows, factors);
        Vectors.AddScaledDifference(difference, 0.3, b, a);
        Vectors.Multiply(product, a, b);
        Assert.Equal(a.Select((start, i) => rows.Zip(factors).Aggregate(start, (total, row) => total + (row.Second * matrix[(row.First * length) + i]))), sum);
        Assert.Equal(a.Zip(b, (x, y) => x + (0.3 * (y - x))), difference);
        Assert.Equal(a.Zip(b, (x, y) => x * y), product);
        Assert.Equal(product.Sum(), Vectors.Dot(a, b), 1e-13);
    });

    [Fact]
    public void Ranking_is_a_stable_sort_cut_short() => Assert.All(Enumerable.Range(0, 100), length =>
    {
        var random = Rng.For(length, 1);
        var (scores, count) = (Enumerable.Range(0, length).Select(_ => (double)random.Next(10)).ToArray(), random.Next(length + 5));
        Assert.Equal(Enumerable.Range(0, length).OrderBy(index => scores[index]).Take(count), Ranking.Smallest(scores, count));
    });

    [Fact]
    public void A_parallel_loop_visits_each_index_once_and_rethrows()
    {
        using var threads = new ComputeThreads(3);
        var visits = new int[1000];
        Assert.Throws<InputException>(() => threads.For(10, _ => throw new InputException("Refused.")));
        threads.For(visits.Length, index => Interlocked.Increment(ref visits[index]));
        Assert.All(visits, count => Assert.Equal(1, count));
    }
}
