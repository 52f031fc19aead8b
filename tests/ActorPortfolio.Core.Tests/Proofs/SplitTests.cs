using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Proofs.Perspective;
using ActorPortfolio.Proofs.Splits;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;
using MathNet.Numerics.LinearAlgebra;

namespace ActorPortfolio.Core.Tests.Proofs;

public class SplitTests
{
    private static readonly OptimizeOptions LeastOfFive = new() { Objective = "variance", MaxAssets = 5 };

    [Theory]
    [InlineData(CovarianceKind.LedoitWolf)]
    [InlineData(CovarianceKind.SingleIndex)]
    [InlineData(CovarianceKind.Nonlinear)]
    [InlineData(CovarianceKind.Factor)]
    public void What_an_estimate_spares_leaves_it_semidefinite(CovarianceKind kind) => Assert.All([20, 60], periods =>
    {
        var prices = SyntheticMarket.Prices(assets: 30, periods);
        var weights = prices.Assets.Select((name, place) => KeyValuePair.Create(name, 1.0 + place));
        var options = new MarketOptions { Covariance = kind, BenchmarkWeights = [.. weights] };
        var market = MarketEstimator.Estimate(prices, options, threads: 1);
        var benchmark = market.Benchmark!;
        CovarianceMatrix[] matrices =
        [
            market.Covariance,
            market.Covariance.Subset([1, 4, 5, 9, 20]).WithRiskless().WithRidge(0.01),
            benchmark.ActiveMoments,
            benchmark.WithCash(0).ShrunkMoments(0.3).Subset([0, 2, 3, 7, 30]),
        ];
        Assert.All(matrices, matrix =>
        {
            var (diagonal, shared) = matrix.Spare!;
            var rest = Matrix<double>.Build.Dense(
                matrix.Count,
                matrix.Count,
                (i, j) => matrix[i, j] - (i == j ? diagonal[i] : 0) - (shared is null ? 0 : shared[i] + shared[j]));
            Assert.InRange(diagonal.Max(), 1e-3 * matrix.TypicalVariance, double.MaxValue);
            Assert.InRange(rest.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real), -1e-13, 1);
        });
    });

    [Fact]
    public void A_sample_covariance_claims_nothing() => Assert.Null(SyntheticMarket.Estimated(10, 50).Covariance.Spare);

    /// <summary>The loadings are shaken far from any optimum, so that the certificate has much to repair.</summary>
    [Fact]
    public void No_tuning_makes_a_split_overstate_a_feasible_variance() => Assert.All(Seeds.Repeated(30), seed =>
    {
        var random = Rng.For(seed, 3);
        var (model, form, open) = FormOf(SyntheticMarket.Estimated(70, 40, seed));
        var tuning = SplitTuner.Advance(form, open, null, threads: 1).Tuning;
        var size = seed % 3 * 0.03;
        for (var slot = 0; slot < tuning.Loadings.Length; slot++)
        {
            tuning.Loadings[slot] += (slot + 1) % tuning.Rank == 0 ? 0 : (float)(size * random.NextGaussian());
        }

        var scaled = new ScaledForm(form, open);
        using var thread = new ComputeThreads(1);
        var lagrangian = new SplitLagrangian(scaled, tuning, form.MostHeld, margin: 0.01, thread);
        var point = new float[lagrangian.PricesAt];
        tuning.Loadings.CopyTo(point, 0);
        var split = SplitCertificate.Of(form, scaled, tuning, lagrangian.DoubtfulPairs(point))!;
        for (var trial = 0; trial < 300; trial++)
        {
            var (assets, weights) = RandomWeights.Draw(model.Bounds, ref random);
            var variance = form.Unit * form.Covariance.VarianceOf(assets, weights);
            Assert.InRange(LevelOf(split, assets, weights), double.MinValue, variance + 1e-12);
        }
    });

    [Fact]
    public void Tuning_closes_most_of_the_gap_of_a_singular_covariance()
    {
        var (model, form, open) = FormOf(SyntheticMarket.Estimated(150, 100));
        var plain = Relaxations.For(model).Relax([], [], null).Bound;
        var split = SplitTrials.SplitsOf(form, open).Last().Split;
        var bound = new PerspectiveTree(model, form, split, open).RootBound;
        Assert.InRange((bound - plain) / (form.Guide.Cost - plain), 0.9, 1);
    }

    [Fact]
    public void Threads_change_no_bit_of_a_tuning()
    {
        var (_, form, open) = FormOf(SyntheticMarket.Estimated(801, 200));
        var alone = SplitTuner.Advance(form, open, null, threads: 1);
        var shared = SplitTuner.Advance(form, open, null, threads: 3);
        Assert.Equal(alone.Tuning.Loadings, shared.Tuning.Loadings);
        Assert.Equal(alone.Split!.Diagonal, shared.Split!.Diagonal);
    }

    [Fact]
    public void An_updated_inverse_is_that_of_the_rows_that_are_left()
    {
        const int Size = 60;
        var random = Rng.For(1, 1);
        var matrix = SyntheticMarket.Estimated(Size, 300).Covariance;
        var inverse = new InverseMatrix();
        List<int> rows = [];
        for (var step = 0; step < 400; step++)
        {
            var row = random.Next(Size);
            if (rows.IndexOf(row) is var place and >= 0 && step % 3 == 0)
            {
                inverse.Remove(place);
                rows[place] = rows[^1];
                rows.RemoveAt(rows.Count - 1);
            }
            else if (!rows.Contains(row))
            {
                inverse.Append([.. rows.Select(other => matrix[row, other])], matrix[row, row], smallestPivot: 0);
                rows.Add(row);
            }
        }

        var vector = rows.Select(_ => random.NextGaussian()).ToArray();
        var product = new double[inverse.Width];
        inverse.Multiply(vector, product);
        var whole = Matrix<double>.Build.Dense(rows.Count, rows.Count, (i, j) => matrix[rows[i], rows[j]]);
        var expected = whole.Cholesky().Solve(Vector<double>.Build.Dense(vector));
        Assert.InRange(rows.Count, 33, Size);
        Assert.Equal(expected, product[..rows.Count], (one, other) => Math.Abs(one - other) < 1e-9);
    }

    private static (Model Model, QuadraticForm Form, Stance[] Open) FormOf(Market market)
    {
        var model = ModelBuilder.Build(market, LeastOfFive);
        var guide = SearchPlan.Create(market, LeastOfFive).Seeded(1).Search(new RunControl()).Best!;
        return (model, FormBuilder.Of(model, guide)!, IBranching.For(Relaxations.For(model), model.Bounds).AllOpen());
    }

    private static double LevelOf(Split split, int[] assets, double[] weights)
    {
        var level = 0.0;
        var line = new double[assets.Length];
        foreach (var (asset, weight) in assets.Zip(weights))
        {
            split.Gather(asset, assets, line);
            level += weight * (Vectors.Dot(line, weights) + (split.Diagonal[asset] * weight) + split.Slopes[asset]);
        }

        return level;
    }
}
