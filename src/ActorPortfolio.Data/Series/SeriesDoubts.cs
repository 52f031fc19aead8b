using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Series;

/// <summary>
/// Warns of columns that can be read as assets but seem to be something else: a rate, an index, a volume, a running
/// total, or returns in another unit. A real asset can look like any of them, so nothing is changed.
/// </summary>
internal sealed class SeriesDoubts
{
    // Fewer returns show too little to doubt them by.
    private const int FewestReturns = 12;

    // What falls at most once in so many periods almost never loses.
    private const int ReturnsPerRareFall = 50;

    private readonly List<SeriesShape> series = [];
    private readonly List<string> warnings = [];
    private readonly bool arePrices;

    // Zero where it is not known.
    private readonly int periodsPerYear;

    // The columns that are beyond doubt, and so have no shape among the series.
    private int plainPrices;

    private SeriesDoubts(MarketData data, MarketOptions options)
    {
        arePrices = data.Kind == SeriesKind.Prices;
        var frequency = data.Dates is null ? null : Frequency.Of(data.Dates, [], share: 0.5);
        periodsPerYear = options.PeriodsPerYear ?? frequency?.PeriodsPerYear ?? 0;
        var chosen = new HashSet<string>(options.Assets, StringComparer.OrdinalIgnoreCase);
        var excluded = new HashSet<string>(options.Exclude, StringComparer.OrdinalIgnoreCase);
        for (var asset = 0; asset < data.Assets.Length; asset++)
        {
            var name = data.Assets[asset];
            var isWanted = !excluded.Contains(name) && (chosen.Count == 0 || chosen.Contains(name));
            if (isWanted && !name.Equals(options.Benchmark, StringComparison.OrdinalIgnoreCase))
            {
                Add(name, data.Column(asset));
            }
        }
    }

    private int Count => series.Count + plainPrices;

    /// <param name="data">Prices or returns.</param>
    /// <param name="options">The assets that they leave out, and the benchmark, are not warned of.</param>
    /// <param name="hasPercentSigns">Whether the cells give their own unit.</param>
    public static List<string> Of(MarketData data, MarketOptions options, bool hasPercentSigns)
    {
        var doubts = new SeriesDoubts(data, options);

        // A rate stays near its last value too, but stands alone among returns that do not.
        if (!doubts.arePrices && doubts.series.Count(IsRunningTotal) * 2 > doubts.series.Count)
        {
            doubts.WarnOfRunningTotals();
            return doubts.warnings;
        }

        doubts.WarnOfRates();
        doubts.WarnOfIndices();
        doubts.series.RemoveAll(shape => shape.Returns < FewestReturns);
        if (doubts.arePrices)
        {
            doubts.WarnOfVolumes();
        }
        else if (!doubts.WarnOfRunningTotals() && !hasPercentSigns)
        {
            doubts.WarnOfUnits(options.Percent);
        }

        return doubts.warnings;
    }

    private static List<string> NamesOf(List<SeriesShape> shapes) => shapes.ConvertAll(shape => shape.Name);

    private static string Seem(List<SeriesShape> shapes) =>
        $"{Listed(NamesOf(shapes))} {(shapes.Count == 1 ? "seems" : "each seem")}";

    // Most prices show within their first rows that they are no deposit and no volume, which saves reading the rest.
    private static bool FallsAndHasFractions(ReadOnlySpan<double> prices)
    {
        var falls = 0;
        var hasFractions = false;
        for (var row = 1; row < prices.Length; row++)
        {
            falls += prices[row] < prices[row - 1] ? 1 : 0;
            hasFractions = hasFractions || prices[row] > Math.Floor(prices[row]);
            if (hasFractions && falls * ReturnsPerRareFall > prices.Length)
            {
                return true;
            }
        }

        return false;
    }

    private static bool HasDoubtfulName(string name) =>
        name.Equals("rf", StringComparison.OrdinalIgnoreCase) || SeriesNames.IsRate(name) || SeriesNames.IsIndex(name);

    private void Add(string name, ReadOnlySpan<double> values)
    {
        if (arePrices && FallsAndHasFractions(values) && !HasDoubtfulName(name))
        {
            plainPrices++;
            return;
        }

        // What has no risk at all is left out by the estimate, with a warning of its own.
        var shape = new SeriesShape(name, values, arePrices);
        var isDeposit = arePrices && SeriesChecks.IsRoundedDeposit(values);
        if (!isDeposit && shape.Deviation > 1e-6 * Math.Abs(shape.Mean))
        {
            series.Add(shape);
        }
    }

    private double Yearly(double deviation) => deviation * Math.Sqrt(periodsPerYear);

    private void WarnOfRates()
    {
        if (Count < 2)
        {
            return;
        }

        var yields = series.FindAll(shape => arePrices && IsYield(shape));
        if (yields.Count > 0)
        {
            warnings.Add(
                $"{Seem(yields)} to be a yield or an interest rate. Its changes are not what a holder earns, "
                + $"so use {Exclude(NamesOf(yields))}, and give a risk-free rate as --marr.");
        }

        var rates = series.FindAll(shape => !yields.Contains(shape) && IsRiskFree(shape));

        // Where nothing falls, the table is of another kind, or the history too short.
        if (rates.Count > 0 && rates.Count < Count)
        {
            warnings.Add(
                $"{Seem(rates)} to be a risk-free rate, a yield or a deposit: it almost never loses, so it can take "
                + $"the whole portfolio. Use {Exclude(NamesOf(rates))}, and give its yearly rate as --marr.");
            series.RemoveAll(rates.Contains);
        }
    }

    // A share named RF costs more than a rate written as a fraction.
    private static bool IsYield(SeriesShape shape) =>
        shape.Highest < 60 && (shape.Name is "rf" or "Rf" || (shape.Name == "RF" && shape.Highest < 1)
            || SeriesNames.IsRate(shape.Name));

    private bool IsRiskFree(SeriesShape shape)
    {
        var isCalm = periodsPerYear > 0 && Yearly(shape.Deviation) < 0.02;
        var isNamed = shape.Falls * 4 <= shape.Returns
            && (shape.Name.Equals("rf", StringComparison.OrdinalIgnoreCase) || SeriesNames.IsRate(shape.Name));
        var neverLoses = shape.Falls * ReturnsPerRareFall <= shape.Returns && shape.Rises * 2 >= shape.Returns;
        return (isNamed && (isCalm || (!arePrices && shape.Falls == 0)))
            || (neverLoses && shape.Returns >= (isCalm ? FewestReturns / 2 : 2 * FewestReturns));
    }

    // A table of indices alone is a choice between markets.
    private void WarnOfIndices()
    {
        var indices = series.FindAll(shape => SeriesNames.IsIndex(shape.Name));
        if (indices.Count > 0 && indices.Count * 2 <= Count)
        {
            warnings.Add(
                $"{Seem(indices)} to be an index, which cannot be bought, but may be held like any asset here. "
                + $"If it is only a benchmark, use {Exclude(NamesOf(indices))}. "
                + "To measure against an index, name it with --benchmark.");
        }
    }

    private void WarnOfVolumes()
    {
        var volumes = series.FindAll(IsVolume);
        if (volumes.Count > 0)
        {
            warnings.Add(
                $"{Seem(volumes)} to be a volume or a count rather than a price: its whole numbers often jump by more "
                + $"than 15%. If so, use {Exclude(NamesOf(volumes))}.");
        }
    }

    // A price in won or yen can jump as much in a month, but does not jump back as a volume does.
    private bool IsVolume(SeriesShape shape)
    {
        var oftenJumps = shape is { IsWhole: true, Highest: >= 1000 } && shape.Jumps * 5 > shape.Returns * 2;
        var jumpsBack = shape.DurbinWatson > 2.5 || shape.Deviation > 0.5;
        return oftenJumps && (periodsPerYear > 12 || (jumpsBack && periodsPerYear is 0 or > 4));
    }

    private static bool IsRunningTotal(SeriesShape shape) =>
        shape.Returns >= FewestReturns && shape.DurbinWatson < (shape.Returns < 60 ? 0.8 : 0.35);

    // The smoothed returns of one illiquid fund follow each other too, so a lone column needs stronger evidence.
    private bool WarnOfRunningTotals()
    {
        var totals = series.FindAll(IsRunningTotal);
        if (totals.Count * 2 < series.Count)
        {
            totals.RemoveAll(shape => shape.Returns < 60 && shape.DurbinWatson > 0.35);
        }

        if (totals.Count > 0)
        {
            warnings.Add(
                $"The values of {Listed(NamesOf(totals))} look cumulative, or like yields: each stays near the one "
                + "before, as the returns of single periods do not. If they are cumulative returns, add 1 to each "
                + "and drop --returns.");
        }

        return totals.Count > 0;
    }

    private void WarnOfUnits(bool inPercent)
    {
        if (series.Count == 0 || periodsPerYear == 0)
        {
            return;
        }

        var middle = series.OrderBy(shape => shape.TypicalDeviation).ElementAt(series.Count / 2);
        var risk = Yearly(middle.TypicalDeviation);
        var shown = $"a typical asset's risk is {Percent.Of(Math.Round(risk, 4))} a year";

        // Coins can pass 100% a year, but are not written with two decimals.
        var mostRisk = series.TrueForAll(shape => shape.IsInHundredths) ? 0.7 : 1.6;
        var gainsTooMuch = middle.Returns >= 60 && middle.Mean * periodsPerYear > 4;

        // A fund of bills is as calm, but as fractions its interest would be over 150% a year.
        var earnsInterest = middle.Returns >= 60 && middle.Mean * periodsPerYear > 0.015;
        if (!inPercent && (risk > mostRisk || gainsTooMuch))
        {
            warnings.Add($"The returns may be in percent: as fractions, {shown}. If they are, add --percent.");
        }
        else if (inPercent && risk < 0.01 && !earnsInterest)
        {
            warnings.Add($"The returns may be fractions already: as percentages, {shown}. If so, drop --percent.");
        }
        else
        {
            WarnOfMixedUnits();
        }
    }

    private void WarnOfMixedUnits()
    {
        var calmest = series.Min(shape => shape.TypicalDeviation);
        var wild = series.FindAll(shape => Yearly(shape.TypicalDeviation) > 4 && shape.TypicalDeviation > 25 * calmest);
        if (wild.Count > 0)
        {
            warnings.Add(
                $"{Seem(wild)} to be in percent among fractions, with a risk of over 400% a year. "
                + $"Write all returns in one unit, or use {Exclude(NamesOf(wild))}.");
        }
    }
}
