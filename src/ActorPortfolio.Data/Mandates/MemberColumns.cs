using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Mandates;

/// <summary>The two columns that count in a table of a benchmark's members.</summary>
/// <param name="Asset">The column of names.</param>
/// <param name="Amount">The column of weights, values or capitalisations.</param>
/// <param name="AreWeights">Whether its heading calls them weights.</param>
internal sealed record MemberColumns(int Asset, int Amount, bool AreWeights)
{
    public const string Shape =
        "It needs a row for each asset under a header such as asset,weight or asset,market cap.";

    private const string CapWords = "cap caps mcap mktcap marketcap capitalisation capitalization capitalizacion "
        + "capitalizacao capitalizzazione marktkapitalisierung";

    /// <summary>Calls a column of capitalisations a value, in a header that has neither weights nor values.</summary>
    public static List<MandateRow> WithCapsAsValues(List<MandateRow> rows, MandateContext context) =>
        rows.ConvertAll(row =>
        {
            var mayBeHeader = row.Filled > 1 && !row.HasAmount && !row.Cells.Any(context.IsKnown);
            var hasBetter = row.Cells.Any(
                cell => !IsCap(cell) && MandateWords.Of(cell) is Heading.Weight or Heading.Value);
            return mayBeHeader && !hasBetter ? row with { Cells = Array.ConvertAll(row.Cells, AsValue) } : row;
        });

    /// <exception cref="InputException">No column, or more than one, could hold the weights.</exception>
    public static MemberColumns Of(string source, StatementTable table, MandateContext context)
    {
        var header = table.Header;
        var filled = table.Rows.FindAll(row => row.HasAmount);
        if (filled.Count == 0)
        {
            throw new InputException($"{source} has no weights. {Shape}");
        }

        var all = Enumerable.Range(0, (header ?? filled[0]).Cells.Length).ToList();
        var numeric = all.FindAll(column => filled.Count(row => row.IsNumber(column)) * 2 > filled.Count);
        var headings = all.ConvertAll(column => MandateWords.Of(header?[column] ?? ""));
        int[] guesses =
        [
            headings.IndexOf(Heading.Asset),
            headings.IndexOf(Heading.Name),
            all.FindIndex(column => !numeric.Contains(column)),
        ];
        var asset = context.AssetColumn(header, filled, guesses.FirstOrDefault(column => column >= 0));
        numeric.Remove(asset);

        // Unlike holdings, a benchmark is its weights, whatever the prices were when its shares were counted.
        foreach (var heading in (Heading[])[Heading.Weight, Heading.Value, Heading.Amount])
        {
            var named = numeric.FindAll(column => headings[column] == heading);
            if (header is not null && named.Count > 0)
            {
                return new MemberColumns(asset, TheOne(header, named), heading == Heading.Weight);
            }
        }

        var unnamed = numeric.FindAll(column => headings[column] is not (Heading.Shares or Heading.Aside));
        if (unnamed is [var only])
        {
            return new MemberColumns(asset, only, AreWeights: false);
        }

        var fault = unnamed.Count == 0 && headings.Contains(Heading.Shares)
            ? "counts shares, which are no weights without their prices"
            : "does not say which column holds the weights";
        throw new InputException($"{source} {fault}. {Shape}");
    }

    private static bool IsCap(string heading) =>
        Words.Says(heading, CapWords) && !Words.Says(heading, "weight rank size class category group")
        && !MandateWords.SaysPercent(heading);

    // The heading keeps its currency, which says that every row is in the same.
    private static string AsValue(string heading) => IsCap(heading)
        ? string.Join(' ', ["market value", .. Words.Split(heading).Where(word => Words.IsCurrency(word))])
        : heading;

    // A fund lists the notional value beside the market value, and its benchmark's weights beside its own.
    private static int TheOne(MandateRow header, List<int> named)
    {
        if (named is [var only])
        {
            return only;
        }

        foreach (var words in (string[])["benchmark index", "weight weights", "market"])
        {
            if (named.FindAll(column => Words.Says(header[column], words)) is [var likeliest])
            {
                return likeliest;
            }
        }

        var headings = Phrases.Listed(named.ConvertAll(column => Words.Quote(header[column])));
        throw new InputException($"{header.Place}: {headings} could each be the benchmark. Keep one of them.");
    }
}
