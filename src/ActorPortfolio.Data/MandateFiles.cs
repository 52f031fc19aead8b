using System.Diagnostics.CodeAnalysis;
using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data;

/// <summary>Reads the files of <c>--groups</c>, <c>--holdings</c> and <c>--benchmark-weights</c>.</summary>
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
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<AssetGroup> ReadGroups(
        string path, Market market, ICollection<string> warnings, DecimalSign? decimalSign = null) =>
        ReadFor(market, warnings, decimalSign, context => ReadGroups(path, context));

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
    /// <exception cref="InputException">
    /// The file is missing, damaged or ambiguous, or its shares are priced in several currencies.
    /// </exception>
    public static CurrentHoldings ReadHoldings(
        string path, Market market, ICollection<string> warnings, DecimalSign? decimalSign = null)
    {
        var holdings = ReadFor(market, warnings, decimalSign, context => ReadHoldings(path, context));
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
        ReadFor(market, warnings, decimalSign, context => ReadBenchmarkWeights(path, context));

    internal static KeyValuePair<string, double>[] ReadBenchmarkWeights(string path, MandateContext context) =>
        InputFile.Read(path, file => BenchmarkWeightsReader.Read(file, context));

    internal static IReadOnlyList<AssetGroup> ReadGroups(string path, MandateContext context) =>
        InputFile.Read(path, file => GroupsReader.Read(file, context));

    internal static CurrentHoldings ReadHoldings(string path, MandateContext context) =>
        InputFile.Read(path, file => HoldingsReader.Read(file, context));

    private static T ReadFor<T>(
        Market market, ICollection<string> warnings, DecimalSign? sign, Func<MandateContext, T> read)
    {
        ArgumentNullException.ThrowIfNull(market);
        ArgumentNullException.ThrowIfNull(warnings);
        var context = new MandateContext(sign, [.. market.Assets, .. market.LeftOut]);
        var result = read(context);
        context.Warnings.ForEach(warnings.Add);
        return result;
    }
}
