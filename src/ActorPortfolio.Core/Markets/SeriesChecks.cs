using System.Runtime.InteropServices;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>Finds series that would mislead an optimiser: riskless, stale, repeated or broken by a split.</summary>
internal static class SeriesChecks
{
    /// <summary>Ends the warning on assets that were left out for having no risk.</summary>
    public const string RisklessAdvice = "with no risk to measure, the Sharpe ratio and correlations are undefined. "
        + "To hold a riskless asset, give its rate as --cash; to measure against one, as --marr.";

    // Returns closer together than this differ by rounding alone.
    private const double Rounding = 1e-12;

    /// <summary>
    /// The assets whose returns vary. One that never does has no risk, so it would take the whole portfolio and leave
    /// the Sharpe ratio and its correlations undefined.
    /// </summary>
    public static int[] Risky(History history, History returns, List<string> warnings)
    {
        var (risky, riskless) = (new List<int>(returns.Count), new List<string>());
        for (var asset = 0; asset < returns.Count; asset++)
        {
            var lowest = double.MaxValue;
            var highest = double.MinValue;
            var present = 0;
            foreach (var value in returns.Column(asset))
            {
                lowest = value < lowest ? value : lowest;
                highest = value > highest ? value : highest;
                present += double.IsNaN(value) ? 0 : 1;
            }

            var name = returns.Names[asset];
            if (present < 2)
            {
                riskless.Add($"{name} (fewer than 2 returns)");
            }
            else if (highest - lowest <= Rounding)
            {
                var isConstant = history.HoldsPrices && highest == 0;
                riskless.Add($"{name} ({(isConstant ? "constant price" : "the same return in every period")})");
            }
            else if (history.HoldsPrices && lowest >= 0 && IsRoundedDeposit(history.Column(asset)))
            {
                riskless.Add($"{name} (the same return in every period, but for rounding)");
            }
            else
            {
                risky.Add(asset);
            }
        }

        if (risky.Count == 0)
        {
            throw new InputException(
                $"No asset of {returns.Source} has any risk to measure: {Listed(riskless)}. "
                + "Give prices that move, or other dates.");
        }

        if (riskless.Count > 0)
        {
            warnings.Add($"Left out {Listed(riskless)}: {RisklessAdvice}");
        }

        return risky.ToArray();
    }

    /// <summary>Whether prices grow at one rate, as far as their last decimal can show it.</summary>
    public static bool IsRoundedDeposit(ReadOnlySpan<double> prices)
    {
        const int FewestReturns = 6;
        var lowest = double.MaxValue;
        var highest = 0.0;
        var smallestPrice = double.MaxValue;
        var returns = 0;
        var rises = 0;
        for (var row = 1; row < prices.Length && lowest >= 0; row++)
        {
            var growth = (prices[row] / prices[row - 1]) - 1;
            if (!double.IsNaN(growth))
            {
                lowest = Math.Min(lowest, growth);
                highest = Math.Max(highest, growth);
                smallestPrice = Math.Min(smallestPrice, prices[row - 1]);
                returns++;
                rises += growth > 0 ? 1 : 0;
            }
        }

        if (lowest < 0 || returns < FewestReturns || rises * 2 < returns)
        {
            return false;
        }

        // Two rounded prices put a return off by one last digit either way. Coarse prices could hide real moves.
        var error = LastDigit(prices) / smallestPrice;
        return error <= 1e-3 && highest - lowest <= (2 * error * (1 + highest)) + Rounding;
    }

    public static void Warn(History history, History returns, MarketOptions options, List<string> warnings)
    {
        WarnOfStalePrices(returns, warnings);
        WarnOfTwins(returns, warnings);
        if (history.HoldsPrices)
        {
            WarnOfSplits(history, returns, warnings);
        }

        if (returns.Count >= returns.Rows && options is { Covariance: CovarianceKind.Sample, OwnCovariance: null })
        {
            warnings.Add(
                $"With {Counted(returns.Count, "asset")} and only {Counted(returns.Rows, "period")} the covariance "
                + "is singular, so some portfolios look safer than they are. "
                + "A longer history or --covariance ledoit-wolf gives a steadier estimate.");
        }
    }

    // The largest power of ten, up to 1, of which every price is a multiple; 0 for prices that were not rounded.
    private static double LastDigit(ReadOnlySpan<double> prices)
    {
        var scale = 1.0;
        foreach (var price in prices)
        {
            while (scale <= 1e8 && Math.Abs((price * scale) - Math.Round(price * scale)) > 1e-14 * price * scale)
            {
                scale *= 10;
            }
        }

        return scale <= 1e8 ? 1 / scale : 0;
    }

    private static void WarnOfStalePrices(History returns, List<string> warnings)
    {
        var (names, described) = (new List<string>(), new List<string>());
        for (var asset = 0; asset < returns.Count; asset++)
        {
            var unchanged = 0;
            foreach (var value in returns.Column(asset))
            {
                unchanged += value == 0 ? 1 : 0;
            }

            if (unchanged > 2 && History.Present(returns.Column(asset)) is var present && unchanged * 2 > present)
            {
                names.Add(returns.Names[asset]);
                described.Add($"{returns.Names[asset]} (unchanged in {Whole(unchanged * 100L / present)}% of periods)");
            }
        }

        if (names.Count > 0)
        {
            warnings.Add(
                $"Prices barely move for {Listed(described)}. "
                + $"Stale prices understate risk and attract weight; consider {Exclude(names)}.");
        }
    }

    private static void WarnOfTwins(History returns, List<string> warnings)
    {
        var means = Moments.Means(returns, MeanKind.Arithmetic, 1);
        var (names, described) = (new List<string>(), new List<string>());
        var meanBits = MemoryMarshal.Cast<double, long>(means.AsSpan());
        for (var asset = 1; asset < means.Length; asset++)
        {
            var earlier = meanBits[..asset].IndexOf(meanBits[asset]);
            if (earlier >= 0 && returns.Column(asset).SequenceEqual(returns.Column(earlier)))
            {
                names.Add(returns.Names[asset]);
                described.Add($"{returns.Names[asset]} = {returns.Names[earlier]}");
            }
        }

        if (names.Count > 0)
        {
            warnings.Add(
                $"Some assets have identical returns ({Listed(described)}), "
                + $"so the split of weight between them is arbitrary; consider {Exclude(names)}.");
        }
    }

    private static void WarnOfSplits(History prices, History returns, List<string> warnings)
    {
        var (names, described) = (new List<string>(), new List<string>());
        for (var asset = 0; asset < returns.Count; asset++)
        {
            var column = returns.Column(asset);
            var usualMove = double.NaN;
            for (var period = 0; period < column.Length; period++)
            {
                if (column[period] is not (< -0.3 or > 0.7))
                {
                    continue;
                }

                usualMove = double.IsNaN(usualMove) ? UsualMove(column) : usualMove;
                if (IsSplit(1 + column[period], usualMove))
                {
                    var price = prices.Column(asset);
                    names.Add(returns.Names[asset]);
                    var jump = $"{Figure(price[period])} to {Figure(price[period + 1])}";
                    described.Add($"{returns.Names[asset]} ({jump} on {prices.RowName(period + 1)})");
                    break;
                }
            }
        }

        if (names.Count > 0)
        {
            warnings.Add(
                $"A jump looks like an unadjusted split in {Listed(described)}. "
                + $"If it is one, use adjusted prices, or {Exclude(names)}.");
        }
    }

    // The mean size of a return, leaving out the jumps themselves.
    private static double UsualMove(ReadOnlySpan<double> returns)
    {
        var sum = 0.0;
        var count = 0.0;
        foreach (var value in returns)
        {
            if (value is >= -0.3 and <= 0.7)
            {
                (sum, count) = (sum + Math.Abs(value), count + 1);
            }
        }

        return count > 0 ? sum / count : 1;
    }

    // Far outside the asset's usual moves, and within one such day's move of a ratio that companies choose.
    private static bool IsSplit(double growth, double usualMove)
    {
        var ratio = Math.Max(growth, 1 / growth);
        if (Math.Abs(growth - 1) < 6 * usualMove || ratio - 1 < 12 * usualMove)
        {
            return false;
        }

        var offWholeNumber = Math.Abs((ratio / Math.Round(ratio)) - 1);
        var offThreeForTwo = Math.Abs((ratio / 1.5) - 1);
        return ratio > 2.7
            || (ratio > 1.7 && offWholeNumber < Math.Clamp(4 * usualMove, 0.05, 0.1))
            || offThreeForTwo < Math.Min(0.015, usualMove);
    }
}
