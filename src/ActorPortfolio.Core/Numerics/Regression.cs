namespace ActorPortfolio.Numerics;

internal static class Regression
{
    /// <summary>
    /// The least-squares slope of one series against another, over the places where neither is NaN. It is NaN where
    /// the second does not vary there.
    /// </summary>
    public static double Slope(ReadOnlySpan<double> response, ReadOnlySpan<double> factor)
    {
        var count = 0;
        var factorSum = 0.0;
        for (var i = 0; i < response.Length; i++)
        {
            if (IsPair(response[i], factor[i]))
            {
                count++;
                factorSum += factor[i];
            }
        }

        var factorMean = factorSum / count;
        var products = 0.0;
        var squares = 0.0;
        for (var i = 0; i < response.Length; i++)
        {
            if (IsPair(response[i], factor[i]))
            {
                var deviation = factor[i] - factorMean;
                products += response[i] * deviation;
                squares += deviation * deviation;
            }
        }

        var varies = squares > count * Tolerances.Dust * Tolerances.Dust;
        return varies ? products / squares : double.NaN;
    }

    /// <summary>The same without an intercept. It is 0 where the second series is zero throughout.</summary>
    public static double SlopeThroughOrigin(ReadOnlySpan<double> response, ReadOnlySpan<double> factor)
    {
        var products = 0.0;
        var squares = 0.0;
        for (var i = 0; i < response.Length; i++)
        {
            if (IsPair(response[i], factor[i]))
            {
                products += response[i] * factor[i];
                squares += factor[i] * factor[i];
            }
        }

        return squares > 0 ? products / squares : 0;
    }

    private static bool IsPair(double response, double factor) => !double.IsNaN(response) && !double.IsNaN(factor);
}
