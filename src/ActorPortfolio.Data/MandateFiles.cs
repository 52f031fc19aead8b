using System.Diagnostics.CodeAnalysis;
using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data;

/// <summary>Reads the files of limits, holdings, a benchmark's weights, and your own forecasts.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The required parameters tell the overloads apart.")]
public static class MandateFiles
{
    /// <summary>Reads each asset's groups and the groups' limits.</summary>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<AssetGroup> ReadGroups(string path, DecimalSign? decimalSign = null) =>
        ReadGroups(path, new MandateContext(decimalSign));

    /// <summary>
    /// Reads groups as the command line does: assets are named by the column that matches the market, and members
    /// that its data lacks are passed over.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="market">The market that the groups are for.</param>
    /// <param name="warnings">Is told what was passed over.</param>
    /// <param name="decimalSign">Settles numbers such as 1.234.</param>
    /// <param name="hasCash">Whether the portfolio may hold <c>CASH</c>, which the market lacks.</param>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<AssetGroup> ReadGroups(
        string path,
        Market market,
        ICollection<string> warnings,
        DecimalSign? decimalSign = null,
        bool hasCash = false) =>
        ReadFor(market, warnings, decimalSign, hasCash, context => ReadGroups(path, context));

    /// <summary>Reads the portfolio held now, as weights, shares or values.</summary>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static CurrentHoldings ReadHoldings(string path, DecimalSign? decimalSign = null) =>
        ReadHoldings(path, new MandateContext(decimalSign));

    /// <summary>
    /// Reads holdings as the command line does: assets are named by the column that matches the market, and a
    /// statement's cash and other tables are passed over.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="market">The market that the holdings are in.</param>
    /// <param name="warnings">Is told what was passed over.</param>
    /// <param name="decimalSign">Settles numbers such as 1.234.</param>
    /// <param name="hasCash">Whether the portfolio may hold <c>CASH</c>, which the market lacks.</param>
    /// <exception cref="InputException">
    /// The file is missing, damaged or ambiguous, or its shares are priced in several currencies.
    /// </exception>
    public static CurrentHoldings ReadHoldings(
        string path,
        Market market,
        ICollection<string> warnings,
        DecimalSign? decimalSign = null,
        bool hasCash = false)
    {
        var holdings = ReadFor(market, warnings, decimalSign, hasCash, context => ReadHoldings(path, context));
        if (market.Quotes is { } quotes)
        {
            HeldCurrencies.RefuseMixed(holdings, quotes);
        }

        return holdings;
    }

    /// <summary>Reads weights or capitalisations, for <see cref="MarketOptions.BenchmarkWeights"/>.</summary>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<KeyValuePair<string, double>> ReadBenchmarkWeights(
        string path, DecimalSign? decimalSign = null) =>
        ReadBenchmarkWeights(path, new MandateContext(decimalSign));

    /// <summary>
    /// Reads a benchmark's weights as the command line does: assets are named by the column that matches the market.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="market">A market of the same data, read without the benchmark.</param>
    /// <param name="warnings">Is told what was passed over.</param>
    /// <param name="decimalSign">Settles numbers such as 1.234.</param>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<KeyValuePair<string, double>> ReadBenchmarkWeights(
        string path, Market market, ICollection<string> warnings, DecimalSign? decimalSign = null) =>
        ReadFor(market, warnings, decimalSign, hasCash: false, context => ReadBenchmarkWeights(path, context));

    /// <summary>Reads each asset's own minimum, maximum and buy-in.</summary>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<AssetBounds> ReadBounds(string path, DecimalSign? decimalSign = null) =>
        ReadBounds(path, new MandateContext(decimalSign));

    /// <summary>
    /// Reads the file as the command line does: assets are named by the column that matches the market, and those
    /// that its data lacks are passed over.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="market">The market that the file is for.</param>
    /// <param name="warnings">Is told what was passed over.</param>
    /// <param name="decimalSign">Settles numbers such as 1.234.</param>
    /// <param name="hasCash">Whether the portfolio may hold <c>CASH</c>, which the market lacks.</param>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<AssetBounds> ReadBounds(
        string path,
        Market market,
        ICollection<string> warnings,
        DecimalSign? decimalSign = null,
        bool hasCash = false) =>
        ReadFor(market, warnings, decimalSign, hasCash, context => ReadBounds(path, context));

    /// <summary>Reads scores or betas, with the limits on their weighted sums.</summary>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<Exposure> ReadExposures(string path, DecimalSign? decimalSign = null) =>
        ReadExposures(path, new MandateContext(decimalSign));

    /// <summary>
    /// Reads the file as the command line does: assets are named by the column that matches the market, and those
    /// that its data lacks are passed over.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="market">The market that the file is for.</param>
    /// <param name="warnings">Is told what was passed over.</param>
    /// <param name="decimalSign">Settles numbers such as 1.234.</param>
    /// <param name="hasCash">Whether the portfolio may hold <c>CASH</c>, which the market lacks.</param>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<Exposure> ReadExposures(
        string path,
        Market market,
        ICollection<string> warnings,
        DecimalSign? decimalSign = null,
        bool hasCash = false) =>
        ReadFor(market, warnings, decimalSign, hasCash, context => ReadExposures(path, context));

    /// <summary>Reads each asset's share of the risk.</summary>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<KeyValuePair<string, double>> ReadRiskBudgets(
        string path, DecimalSign? decimalSign = null) =>
        ReadRiskBudgets(path, new MandateContext(decimalSign));

    /// <summary>
    /// Reads the file as the command line does: assets are named by the column that matches the market, and those
    /// that its data lacks are passed over.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="market">The market that the file is for.</param>
    /// <param name="warnings">Is told what was passed over.</param>
    /// <param name="decimalSign">Settles numbers such as 1.234.</param>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<KeyValuePair<string, double>> ReadRiskBudgets(
        string path, Market market, ICollection<string> warnings, DecimalSign? decimalSign = null) =>
        ReadFor(market, warnings, decimalSign, hasCash: false, context => ReadRiskBudgets(path, context));

    /// <summary>Reads yearly expected returns, for <see cref="MarketOptions.OwnMeans"/>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="warnings">Is told what was passed over.</param>
    /// <param name="decimalSign">Settles numbers such as 1.234.</param>
    /// <exception cref="InputException">The file is missing or ambiguous, or seems to hold percentages.</exception>
    public static IReadOnlyList<KeyValuePair<string, double>> ReadMeans(
        string path, ICollection<string>? warnings = null, DecimalSign? decimalSign = null) =>
        Report(new MandateContext(decimalSign), warnings, context => ReadMeans(path, context));

    /// <summary>Reads a yearly covariance, for <see cref="MarketOptions.OwnCovariance"/>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="warnings">Is told what was passed over.</param>
    /// <param name="decimalSign">Settles numbers such as 1.234.</param>
    /// <exception cref="InputException">The file is missing, not square, not symmetric, or of correlations.</exception>
    public static CovarianceTable ReadCovariance(
        string path, ICollection<string>? warnings = null, DecimalSign? decimalSign = null) =>
        Report(new MandateContext(decimalSign), warnings, context => ReadCovariance(path, context, holdsMeans: false));

    /// <summary>Reads opinions on returns, for <see cref="MarketOptions.Views"/>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="market">A market of the same data, whose names tell BRK-B from a difference of two assets.
    /// Without it, only a dash between spaces is a difference.</param>
    /// <param name="warnings">Is told what was passed over.</param>
    /// <param name="decimalSign">Settles numbers such as 1.234.</param>
    /// <exception cref="InputException">The file is missing or ambiguous, or a view is impossible.</exception>
    public static IReadOnlyList<AssetView> ReadViews(
        string path, Market? market = null, ICollection<string>? warnings = null, DecimalSign? decimalSign = null)
    {
        var context = new MandateContext(decimalSign, market is null ? null : [.. market.Assets, .. market.LeftOut]);
        return Report(context, warnings, known => ReadViews(path, known));
    }

    internal static AssetView[] ReadViews(string path, MandateContext context) =>
        InputFile.Read(path, file => ViewsReader.Read(file, context));

    internal static AssetBounds[] ReadBounds(string path, MandateContext context) =>
        InputFile.Read(path, file => BoundsReader.Read(file, context));

    internal static Exposure[] ReadExposures(string path, MandateContext context) =>
        InputFile.Read(path, file => ExposuresReader.Read(file, context));

    internal static KeyValuePair<string, double>[] ReadRiskBudgets(string path, MandateContext context) =>
        InputFile.Read(path, file => FiguresReader.ReadRiskBudgets(file, context));

    internal static KeyValuePair<string, double>[] ReadMeans(string path, MandateContext context) =>
        InputFile.Read(path, file => FiguresReader.ReadMeans(file, context));

    internal static CovarianceTable ReadCovariance(string path, MandateContext context, bool holdsMeans) =>
        InputFile.Read(path, file => CovarianceReader.Read(file, context, holdsMeans));

    internal static KeyValuePair<string, double>[] ReadBenchmarkWeights(string path, MandateContext context) =>
        InputFile.Read(path, file => BenchmarkWeightsReader.Read(file, context));

    internal static IReadOnlyList<AssetGroup> ReadGroups(string path, MandateContext context) =>
        InputFile.Read(path, file => GroupsReader.Read(file, context));

    internal static CurrentHoldings ReadHoldings(string path, MandateContext context) =>
        InputFile.Read(path, file => HoldingsReader.Read(file, context));

    private static T ReadFor<T>(
        Market market, ICollection<string> warnings, DecimalSign? sign, bool hasCash, Func<MandateContext, T> read)
    {
        ArgumentNullException.ThrowIfNull(market);
        ArgumentNullException.ThrowIfNull(warnings);
        var context = new MandateContext(sign, [.. market.Assets, .. market.LeftOut])
        {
            AllowsCash = hasCash,
            AlwaysHasCash = hasCash,
        };
        return Report(context, warnings, read);
    }

    private static T Report<T>(MandateContext context, ICollection<string>? warnings, Func<MandateContext, T> read)
    {
        var result = read(context);
        context.Warnings.ForEach(warning => warnings?.Add(warning));
        return result;
    }
}
