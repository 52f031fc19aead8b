using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>Yearly means and covariance from period returns.</summary>
internal static class Moments
{
    /// <summary>Each asset's mean over the returns that it has.</summary>
    public static double[] Means(History returns, MeanKind kind, int periodsPerYear)
    {
        var means = new double[returns.Count];
        for (var asset = 0; asset < means.Length; asset++)
        {
            Turns.Offer();
            var column = returns.Column(asset);
            means[asset] = kind == MeanKind.Geometric
                ? PortableMath.Exp(MeanLogGrowth(column) * periodsPerYear) - 1
                : Mean(column) * periodsPerYear;
        }

        return means;
    }

    /// <summary>Each asset's sample variance of one period, over the returns that it has.</summary>
    public static double[] Variances(History returns)
    {
        var variances = new double[returns.Count];
        for (var asset = 0; asset < variances.Length; asset++)
        {
            Turns.Offer();
            var column = returns.Column(asset);
            var mean = Mean(column);
            foreach (var value in column)
            {
                variances[asset] += double.IsNaN(value) ? 0 : (value - mean) * (value - mean);
            }

            variances[asset] /= History.Present(column) - 1;
        }

        return variances;
    }

    /// <summary>The sample's or Ledoit and Wolf's, for returns without gaps.</summary>
    public static CovarianceMatrix Covariance(History returns, CovarianceKind kind, int periodsPerYear, int threads)
    {
        var centres = Means(returns, MeanKind.Arithmetic, 1);
        if (kind == CovarianceKind.Sample)
        {
            var sample = GramMatrix.Of(returns.Values, centres, periodsPerYear / (returns.Rows - 1.0), threads);
            return new CovarianceMatrix(sample, returns.Count);
        }

        var matrix = GramMatrix.Of(returns.Values, centres, 1.0 / returns.Rows, threads);
        var shrinkage = LedoitWolfShrinkage(returns, centres, matrix);
        var target = Trace(matrix, returns.Count) / returns.Count * shrinkage * periodsPerYear;
        var kept = (1 - shrinkage) * periodsPerYear;
        for (var cell = 0; cell < matrix.Length; cell++)
        {
            matrix[cell] *= kept;
        }

        for (var asset = 0; asset < returns.Count; asset++)
        {
            matrix[(asset * returns.Count) + asset] += target;
        }

        return new CovarianceMatrix(matrix, returns.Count) { Spare = SpareVariance.Uniform(returns.Count, target) };
    }

    /// <summary>
    /// The weight of the scaled identity (Ledoit and Wolf 2004), given the covariance divided by the number of periods.
    /// </summary>
    public static double LedoitWolfShrinkage(History returns, double[] centres, double[] covariance)
    {
        var assets = returns.Count;
        var periods = returns.Rows;
        var squaredLengths = new double[periods];
        var squaredNorm = 0.0;
        for (var asset = 0; asset < assets; asset++)
        {
            Turns.Offer();
            var column = returns.Column(asset);
            for (var period = 0; period < periods; period++)
            {
                var deviation = column[period] - centres[asset];
                squaredLengths[period] += deviation * deviation;
            }

            var row = covariance.AsSpan(asset * assets, assets);
            squaredNorm += Vectors.Dot(row, row);
        }

        var trace = Trace(covariance, assets);
        var distanceToTarget = squaredNorm - (trace * trace / assets);
        var samplingError = ((Vectors.Dot(squaredLengths, squaredLengths) / periods) - squaredNorm) / periods;
        return distanceToTarget > 0 ? Math.Clamp(samplingError / distanceToTarget, 0, 1) : 0;
    }

    private static double Trace(double[] matrix, int size)
    {
        var trace = 0.0;
        for (var i = 0; i < size; i++)
        {
            trace += matrix[(i * size) + i];
        }

        return trace;
    }

    private static double Mean(ReadOnlySpan<double> returns)
    {
        var sum = 0.0;
        var count = 0;
        foreach (var value in returns)
        {
            if (!double.IsNaN(value))
            {
                sum += value;
                count++;
            }
        }

        return sum / count;
    }

    private static double MeanLogGrowth(ReadOnlySpan<double> returns)
    {
        var logarithm = 0.0;
        var growth = 1.0;
        var count = 0;
        foreach (var value in returns)
        {
            if (!double.IsNaN(value))
            {
                growth *= 1 + value;
                count++;

                // One logarithm serves many periods, as long as their product stays within range.
                if (growth is < 1e-100 or > 1e100)
                {
                    logarithm += PortableMath.Log(growth);
                    growth = 1;
                }
            }
        }

        return (logarithm + PortableMath.Log(growth)) / count;
    }
}
