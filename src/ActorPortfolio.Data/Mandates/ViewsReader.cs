using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Reads the views of Black-Litterman: on an asset's return, or on its lead over another's.</summary>
internal static class ViewsReader
{
    private const string Header = "view,return,confidence";
    private const string Shape = $"It needs a row for each view, such as A or A - B, under the header {Header}.";
    private const string ConfidenceWords = "confidence conf certainty conviction confianza confiance konfidenz";

    public static AssetView[] Read(InputFile file, MandateContext context)
    {
        var table = AssetTable.Read(file, context, Shape);
        var (returnColumn, confidenceColumn) = ColumnsOf(table);
        FiguresReader.RefuseOtherFigure(table, returnColumn, "--views", Header);
        RefuseSecondAsset(table, context);
        table.ReportUnread([returnColumn, confidenceColumn], $"Views are read from the columns {Header}.");
        var partial = table.Rows.Find(row => row.IsMissing(returnColumn) || table.NameOf(row).Length == 0)
            ?? table.Notes.Find(row => SplitsOf(table.NameOf(row)).Exists(split => context.IsKnown(split.First)));
        if (partial is not null)
        {
            throw new InputException($"{partial.Place} lacks its view or its return. Fill it in, or delete the row.");
        }

        var returns = FiguresReader.ReadReturns(table, returnColumn, table.CellsOf(table.Rows, returnColumn), context);
        var confidences = ConfidencesOf(table, confidenceColumn, context);
        return
        [
            .. table.Rows.Zip(returns, (row, given) =>
            {
                var view = ViewOf(row, given.Key, given.Value, context);
                return view with { Confidence = confidences.GetValueOrDefault(row, view.Confidence) };
            }),
        ];
    }

    /// <summary>By their headings, or else by their order. The confidence's is −1 where there is none.</summary>
    private static (int Return, int Confidence) ColumnsOf(AssetTable table)
    {
        var confidences = table.Columns.FindAll(column => Words.Says(table.HeadingOf(column), ConfidenceWords));
        var numeric = table.Columns.Except(confidences).Where(table.HasNumbers).ToList();
        var headed = numeric.FindAll(column => FiguresReader.HeadsMeans(table.HeadingOf(column)));
        return (headed.Count > 0 ? headed : numeric, confidences) switch
        {
            ([], _) => throw AssetTable.NoFigures(table.Source, Shape),
            ([var only], []) => (only, -1),
            ([var only], [var confidence]) => (only, confidence),
            ([var first, var second], []) when table.Header is null => (first, second),
            _ => throw new InputException(
                $"{table.Source} has several columns that could hold the returns or the confidences. {Shape}"),
        };
    }

    // Passing over a column of the assets that are compared with would turn each lead into a return.
    private static void RefuseSecondAsset(AssetTable table, MandateContext context)
    {
        bool NamesOther(MandateRow row, int column) => !row.IsNumber(column) && context.IsKnown(row[column])
            && context.KeyOf(row[column]) != context.KeyOf(table.NameOf(row));

        foreach (var column in table.Columns.Where(column => table.Rows.Exists(row => NamesOther(row, column))))
        {
            throw new InputException(
                $"{table.Source} names assets under {table.Describe(column)} too. Write a view on two assets in one "
                + "cell, as A - B.");
        }
    }

    private static Dictionary<MandateRow, double> ConfidencesOf(AssetTable table, int column, MandateContext context)
    {
        var cells = column < 0 ? [] : table.CellsOf(table.Rows, column);
        var inPercent = column >= 0 && MandateWords.SaysPercent(table.HeadingOf(column));
        var values = NumberColumn.ReadDoubles(cells, context.Sign, areShares: true, inPercent);
        if (values.FindIndex(value => value is < 0 or > 1) is >= 0 and var at)
        {
            throw new InputException(
                $"{cells[at].Row.Place}: the confidence {cells[at].Quoted} is outside 0% to 100%. "
                + "Write it as a fraction or with a percent sign: 0.6 or 60%.");
        }

        return cells.Zip(values).ToDictionary(pair => pair.First.Row, pair => pair.Second);
    }

    /// <summary>The two sides of each dash in a text.</summary>
    private static List<(string First, string Second, bool IsSpaced)> SplitsOf(string text) =>
    [
        .. Enumerable.Range(1, Math.Max(text.Length - 2, 0))
            .Where(at => Words.Narrow(text[at]) == '-')
            .Select(at => (text[..at].Trim(), text[(at + 1)..].Trim(), text[at - 1] == ' ')),
    ];

    private static AssetView ViewOf(MandateRow row, string text, double value, MandateContext context)
    {
        if (context.IsKnown(text))
        {
            return new AssetView(text, value);
        }

        // A ticker may hold a dash itself, so the data's names say which one subtracts.
        var splits = SplitsOf(text);
        var known = splits.FindAll(split => context.IsKnown(split.First) && context.IsKnown(split.Second));
        var candidates = known.Count > 0 ? known : splits;
        var likely = known.Count == 1 ? known : candidates.FindAll(split => split.IsSpaced);
        if (known.Count > 1 && likely.Count != 1)
        {
            throw new InputException(
                $"{row.Place}: {Words.Quote(text)} can be read as several pairs of assets. "
                + "Put spaces around the dash that subtracts.");
        }

        var view = likely is [var (first, second, _)]
            ? new AssetView(first, value) { Versus = second }
            : new AssetView(text, value);
        string[] names = view.Versus is null ? [view.Asset] : [view.Asset, view.Versus];
        return Array.Find(names, context.IsUnknown) is { } unknown
            ? throw new InputException(
                $"{row.Place}: {Words.Quote(unknown)} is not in the data.{Spelling.Suggest(unknown, context.Assets)} "
                + "Write a view as A or A - B with the data's names, or delete the row.")
            : view;
    }
}
