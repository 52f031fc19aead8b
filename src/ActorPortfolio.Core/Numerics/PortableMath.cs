namespace ActorPortfolio.Numerics;

/// <summary>
/// Exponential and logarithm from the four basic operations alone. The platform's versions differ in the last bit
/// between operating systems, and one such bit in a decision changes a whole search.
/// </summary>
internal static class PortableMath
{
    // ln 2 in two parts; the first has trailing zeros, so that its product with an exponent is exact.
    private const double Ln2High = 6.93147180369123816490e-01;
    private const double Ln2Low = 1.90821492927058770002e-10;
    private const double InverseLn2 = 1.4426950408889634;
    private const double Sqrt2 = 1.4142135623730951;

    // At these arguments the exponential has left the range of a double.
    private const double Underflow = -746;
    private const double Overflow = 710;

    public static double Exp(double x)
    {
        if (x is not (> Underflow and < Overflow))
        {
            return x switch
            {
                > 0 => double.PositiveInfinity,
                < 0 => 0,
                _ => double.NaN,
            };
        }

        // exp(x) = 2^twos · exp(rest), with a rest so small that a short Taylor series does.
        var twos = Math.Floor((x * InverseLn2) + 0.5);
        var rest = x - (twos * Ln2High) - (twos * Ln2Low);
        var series = 1.0;
        for (var term = 14; term >= 1; term--)
        {
            series = 1 + (series * rest / term);
        }

        return Math.ScaleB(series, (int)twos);
    }

    public static double Log(double x)
    {
        if (!(x > 0 && double.IsFinite(x)))
        {
            return x switch
            {
                0 => double.NegativeInfinity,
                > 0 => double.PositiveInfinity,
                _ => double.NaN,
            };
        }

        var twos = Math.ILogB(x);
        var mantissa = Math.ScaleB(x, -twos);
        if (mantissa > Sqrt2)
        {
            mantissa /= 2;
            twos++;
        }

        // ln m = 2 artanh((m − 1) / (m + 1))
        var ratio = (mantissa - 1) / (mantissa + 1);
        var series = 0.0;
        for (var power = 23; power >= 3; power -= 2)
        {
            series = (series + (1.0 / power)) * ratio * ratio;
        }

        // The smallest terms are added first, so that their digits count.
        var smallTerms = (2 * ratio * series) + (twos * Ln2Low);
        return (twos * Ln2High) + ((2 * ratio) + smallTerms);
    }

    /// <summary>For a base that is not negative.</summary>
    public static double Pow(double x, double exponent) => exponent == 0 ? 1 : Exp(exponent * Log(x));
}
