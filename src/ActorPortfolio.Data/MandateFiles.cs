using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data;

/// <summary>Reads the files of <c>--groups</c> and <c>--holdings</c>.</summary>
public static class MandateFiles
{
    /// <summary>Reads each asset's groups and the groups' limits.</summary>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static IReadOnlyList<AssetGroup> ReadGroups(string path, DecimalSign? decimalSign = null) =>
        InputFile.Read(path, file => GroupsReader.Read(file, decimalSign));

    /// <summary>Reads the portfolio held now, as weights, shares or values.</summary>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static CurrentHoldings ReadHoldings(string path, DecimalSign? decimalSign = null) =>
        InputFile.Read(path, file => HoldingsReader.Read(file, decimalSign));
}
