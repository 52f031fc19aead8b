using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Reads the files that give each asset one figure: its expected return, or its budget of risk.</summary>
internal static class FiguresReader
{
    private const string MeansShape = "It needs a row for each asset under the header asset,return.";
    private const string BudgetsShape = "It needs a row for each asset under the header asset,budget.";

    private const string MeanWords = "return returns ret mean means mu expected forecast rendimiento retorno "
        + "rentabilidad esperado media rendement rendite";

    private const string OtherFigures = "risk volatility vol sigma sd std stdev deviation variance covariance "
        + "weight weights price close shares beta budget";

    private const string ShorterPeriods =
        "daily weekly monthly quarterly day week month quarter diario semanal mensual";

    public static bool HeadsMeans(string heading) =>
        Words.Says(heading, MeanWords) && !Words.Says(heading, OtherFigures);

    /// <summary>Every row, since it is the market that passes over the names that its data lacks.</summary>
    public static KeyValuePair<string, double>[] ReadMeans(InputFile file, MandateContext context)
    {
        var table = AssetTable.Read(file, context, MeansShape);
        var column = TheColumn(table, HeadsMeans, MeansShape);
        RefuseOtherFigure(table, column, "--means", "asset,return");
        var rows = table.AssetRows(table.Rows);

        // A covariance may stand beside the means, for --covariance-file to read.
        var names = rows.Select(table.NameOf).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var ofCovariance = table.Columns.Where(other => names.Contains(table.HeadingOf(other)));
        table.ReportUnread([column, .. ofCovariance], $"The means are those under {table.Describe(column)}.");

        var cells = table.CellsOf(rows.Where(row => !row.MarksGap(column)), column);
        var means = ReadReturns(table, column, cells, context);
        return means.Length > 0 ? means : throw AssetTable.NoFigures(table.Source, MeansShape);
    }

    /// <exception cref="InputException">The column's heading says that it holds no yearly returns.</exception>
    public static void RefuseOtherFigure(AssetTable table, int column, string option, string header)
    {
        var heading = table.HeadingOf(column);
        if (Words.Says(heading, OtherFigures) || Words.Says(heading, ShorterPeriods))
        {
            throw new InputException(
                $"{table.Source} has {table.Describe(column)}, but {option} takes yearly expected returns. "
                + $"Give those, under the header {header}.");
        }
    }

    /// <summary>Some cells of a column of yearly returns, each under its row's name.</summary>
    /// <exception cref="InputException">Percentages seem to be given as fractions, or the other way round.</exception>
    public static KeyValuePair<string, double>[] ReadReturns(
        AssetTable table, int column, List<NumberCell> cells, MandateContext context)
    {
        var inPercent = MandateWords.SaysPercent(table.HeadingOf(column));
        var means = Named(table, cells, NumberColumn.ReadDoubles(cells, context.Sign, areShares: true, inPercent));
        var bare = means.Where((_, at) => !cells[at].IsPercent).ToList();
        if (!inPercent)
        {
            const string Cure = "Write each as a fraction or with a percent sign: 0.07 or 7%.";
            OwnMeans.RefusePercentages(table.Source, bare, Cure);
        }
        else if (bare.Exists(mean => mean.Value != 0) && bare.TrueForAll(mean => Math.Abs(mean.Value) < 0.01))
        {
            throw new InputException(
                $"The returns of {table.Source} look like fractions, but are headed {table.Describe(column)}. "
                + "Head them return, or write each with a percent sign.");
        }

        return means;
    }

    public static KeyValuePair<string, double>[] ReadRiskBudgets(InputFile file, MandateContext context)
    {
        var table = AssetTable.Read(file, context, BudgetsShape);
        var column = TheColumn(table, heading => Words.Says(heading, "budget budgets contribution"), BudgetsShape);
        table.ReportUnread([column], $"The budgets are those under {table.Describe(column)}.");
        var cells = table.CellsOf(table.InData(table.AssetRows(table.Rows)), column);
        var budgets = NumberColumn.ReadDoubles(cells, context.Sign, areShares: true);
        if (budgets.FindIndex(budget => budget < 0) is >= 0 and var at)
        {
            throw new InputException(
                $"{cells[at].Row.Place}: {cells[at].Quoted} is negative, and no share of the risk is. Correct it.");
        }

        var bare = cells.Where((cell, place) => !cell.IsPercent && budgets[place] > 0).FirstOrDefault();
        if (bare is not null && cells.Exists(cell => cell.IsPercent))
        {
            throw new InputException(
                $"{bare.Row.Place}: {bare.Quoted} has no percent sign, but other budgets do. Write them all alike.");
        }

        return budgets.Exists(budget => budget > 0)
            ? Named(table, cells, budgets)
            : throw new InputException($"{table.Source} gives no asset a share of the risk. {BudgetsShape}");
    }

    private static KeyValuePair<string, double>[] Named(
        AssetTable table, List<NumberCell> cells, List<double> values) =>
        [.. cells.Zip(values, (cell, value) => KeyValuePair.Create(table.NameOf(cell.Row), value))];

    /// <summary>The column that is headed as wanted, or else the only one with numbers.</summary>
    private static int TheColumn(AssetTable table, Func<string, bool> isWanted, string shape)
    {
        var numeric = table.Columns.FindAll(table.HasNumbers);
        var headed = numeric.FindAll(column => isWanted(table.HeadingOf(column)));
        return (headed.Count > 0 ? headed : numeric) switch
        {
            [var only] => only,
            [] => throw AssetTable.NoFigures(table.Source, shape),
            var several => throw new InputException(
                $"{table.Source} has numbers under {Listed(several.ConvertAll(table.Describe))}, and any could be "
                + $"meant. {shape}"),
        };
    }
}
