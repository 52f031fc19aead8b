using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Mandates;

/// <summary>What reading a mandate's file knows beyond it, and where its warnings go.</summary>
/// <param name="sign">The value of <c>--decimal</c>.</param>
/// <param name="assets">Every name in the data; null where no data is at hand.</param>
internal sealed class MandateContext(DecimalSign? sign, IReadOnlyList<string>? assets = null)
{
    private readonly AssetNames? names = assets is null ? null : new AssetNames(assets, "the data");

    public DecimalSign? Sign => sign;

    public IReadOnlyList<string> Assets => assets ?? [];

    public List<string> Warnings { get; } = [];

    /// <summary>Whether some run has <c>--cash</c>, which makes CASH an asset although the data lacks it.</summary>
    public bool AllowsCash { get; init; }

    /// <summary>Whether every run has it, so that a statement's row of cash is a holding too.</summary>
    public bool AlwaysHasCash { get; init; }

    /// <summary>Whether some run may sell short or hold other than its wealth, so that 1.3 can be a weight.</summary>
    public bool IsLeveraged { get; set; }

    /// <summary>The largest <c>--net</c> of any run, and at least 1.</summary>
    public decimal MostNet { get; init; } = 1;

    public static bool IsCashName(string name) => name.Equals(CashAsset.Name, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the data has this asset. Such a name is never a total, a comment or cash.</summary>
    public bool IsKnown(string name) => names?.Find(name) is not null || (AllowsCash && name == CashAsset.Name);

    /// <summary>Whether the data is at hand and lacks this asset.</summary>
    public bool IsUnknown(string name) => names is not null && !IsKnown(name);

    /// <summary>Whether a limit names what no run can hold. A limit may spell CASH in any case.</summary>
    public bool Lacks(string name) => IsUnknown(name) && !(AllowsCash && IsCashName(name));

    /// <summary>What all the spellings of one asset share.</summary>
    public string KeyOf(string name) => names?.Find(name) is { } index ? Assets[index] : name.ToUpperInvariant();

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
