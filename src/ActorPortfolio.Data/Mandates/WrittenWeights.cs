using static System.FormattableString;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Tells fractions from percentages among the weights of holdings, some of which may be short.</summary>
internal static class WrittenWeights
{
    // Weights copied from a table are rounded, so their sum may be off by this much.
    private const decimal Rounding = 0.005m;

    // Bare numbers whose sizes add up to more are no fractions: few portfolios hold ten times their wealth.
    private const decimal MostGross = 10;

    /// <summary>Whether amounts without a unit could only be parts of a portfolio.</summary>
    public static bool AreFractions(List<decimal> amounts) =>
        amounts.Sum() <= 1 + Rounding && GrossOf(amounts) <= MostGross
        && amounts.Exists(amount => Math.Abs(amount) is > 0 and < 1);

    /// <param name="source">The file.</param>
    /// <param name="cells">The weights as written.</param>
    /// <param name="amounts">Their values, with any percent sign applied.</param>
    /// <param name="mostNet">1, or a larger <c>--net</c>.</param>
    /// <exception cref="InputException">They add up to more, or their unit is in doubt.</exception>
    public static List<decimal> AsFractions(
        string source, List<NumberCell> cells, List<decimal> amounts, decimal mostNet)
    {
        const string WriteUnits = "Write them as fractions or with a percent sign, such as 0.25 or 25%.";

        // Bare numbers are percentages if the heading says so, or if they add up to nearly 100.
        var written = amounts.Sum();
        var inPercent = MandateWords.SaysPercent(cells[0].Heading)
            ? Math.Abs(written - 1) > Rounding || GrossOf(amounts) > MostGross
            : written >= 90 && written <= 110 * mostNet;
        var weights = amounts.Select((amount, at) => inPercent && !cells[at].IsPercent ? amount / 100 : amount).ToList();
        var sum = weights.Sum();
        var hasUnits = inPercent || cells.Exists(cell => cell.IsPercent);

        // Beside shorts, prices move the sum of the weights away from what it was.
        var isLeveraged = mostNet > 1 || weights.Exists(weight => weight < 0);
        var most = isLeveraged ? 2 * mostNet : 1;
        if (sum > most + Rounding)
        {
            var cure = hasUnits || sum < 2 * most ? "Correct them, or allow leverage with --net." : WriteUnits;
            throw new InputException(Invariant(
                $"The weights in {source} add up to {sum * 100:0.##}%, more than {most * 100:0.##}%. {cure}"));
        }

        // Longs and shorts that cancel leave the sum no clue to their unit.
        var bareGross = GrossOf(weights.Where((_, at) => !cells[at].IsPercent));
        if (!inPercent && bareGross > MostGross * mostNet)
        {
            throw new InputException(Invariant(
                $"The longs and shorts in {source} add up to {bareGross:0.##} times wealth in size. {WriteUnits}"));
        }

        if (sum > 1 && !isLeveraged)
        {
            // Rounded weights overshoot a little. The largest takes the last digit, so that the sum is exact.
            weights = weights.ConvertAll(weight => Math.Round(weight / sum, 12));
            weights[weights.IndexOf(weights.Max())] += 1 - weights.Sum();
        }

        return weights;
    }

    private static decimal GrossOf(IEnumerable<decimal> amounts) => amounts.Sum(Math.Abs);
}
