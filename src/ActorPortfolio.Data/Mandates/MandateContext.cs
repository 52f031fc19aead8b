using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Mandates;

/// <summary>What reading groups or holdings knows beyond their file, and where its warnings go.</summary>
/// <param name="sign">The value of <c>--decimal</c>.</param>
/// <param name="assets">Every name in the data; null where no data is at hand.</param>
internal sealed class MandateContext(DecimalSign? sign, IReadOnlyList<string>? assets = null)
{
    private readonly AssetNames? names = assets is null ? null : new AssetNames(assets, "the data");

    public DecimalSign? Sign => sign;

    public IReadOnlyList<string> Assets => assets ?? [];

    public List<string> Warnings { get; } = [];

    /// <summary>Whether the data has this asset. Such a name is never a total, a comment or cash.</summary>
    public bool IsKnown(string name) => names?.Find(name) is not null;

    /// <summary>Whether the data is at hand and lacks this asset.</summary>
    public bool IsUnknown(string name) => names is not null && !IsKnown(name);

    /// <summary>
    /// The column that names the most of the data's assets, as a file may give tickers, names and ISINs side by side.
    /// </summary>
    /// <param name="header">Null for a table without one.</param>
    /// <param name="rows">The rows below it.</param>
    /// <param name="byHeading">The column that the headings suggest, which wins a tie.</param>
    public int AssetColumn(MandateRow? header, List<MandateRow> rows, int byHeading)
    {
        int Matches(int column) => rows.Select(row => row[column]).Where(IsKnown).Distinct().Count();

        // Assets may be named by numbers, which amounts could match by chance.
        bool MayName(int column) => MandateWords.Of(header?[column] ?? "") is Heading.Asset or Heading.Name
            || rows.Count(row => row.IsNumber(column)) * 2 <= rows.Count;

        var best = byHeading;
        var most = Matches(byHeading);
        for (var column = 0; column < (header ?? rows[0]).Cells.Length; column++)
        {
            if (Matches(column) is var matches && matches > most && MayName(column))
            {
                best = column;
                most = matches;
            }
        }

        return best;
    }
}
