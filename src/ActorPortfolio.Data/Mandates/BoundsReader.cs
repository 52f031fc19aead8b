using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Limits;
using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Reads each asset's own minimum, maximum and buy-in.</summary>
internal static class BoundsReader
{
    private const string Shape =
        "It needs a row for each asset, under the header asset and any of min, max and buy-in.";

    private enum Limit
    {
        None,
        Min,
        Max,
        BuyIn,
    }

    public static AssetBounds[] Read(InputFile file, MandateContext context)
    {
        var table = AssetTable.Read(file, context, Shape);
        var columns = ColumnsOf(table);
        table.ReportUnread(columns.Keys, "Limits are headed min, max or buy-in.");
        var rows = table.AssetRows(table.Rows);
        List<NumberCell> cells = [.. columns.Keys.SelectMany(column => table.CellsOf(rows, column))];
        if (cells.Count == 0)
        {
            throw new InputException($"{table.Source} gives no asset a limit. {Shape}");
        }

        var bounds = rows.ToDictionary(row => row, row => new AssetBounds(table.NameOf(row)));
        foreach (var (cell, share) in cells.Zip(WeightLimits.Read(cells, context)))
        {
            bounds[cell.Row] = With(bounds[cell.Row], columns[cell.Column], NumberColumn.ToDouble(share));
        }

        rows.ForEach(row => RefuseImpossible(row, bounds[row]));
        var mustBeHeld = rows.FindAll(row => bounds[row] is { Min: > 0 } or { Max: < 0 });
        if (mustBeHeld.Find(row => context.Lacks(table.NameOf(row))) is { } unknown)
        {
            throw table.NotInData(unknown, Spelling.Suggest(table.NameOf(unknown), context.Assets));
        }

        var inData = table.InData(rows).Select(row => bounds[row]);
        return [.. inData.Where(own => (own.Min ?? own.Max ?? own.BuyIn) is not null)];
    }

    private static AssetBounds With(AssetBounds bounds, Limit limit, double value) => limit switch
    {
        Limit.Min => bounds with { Min = value },
        Limit.Max => bounds with { Max = value },
        _ => bounds with { BuyIn = value },
    };

    private static Dictionary<int, Limit> ColumnsOf(AssetTable table)
    {
        if (table.Header is not { } header)
        {
            return table.Columns is [var min, var max]
                ? new() { [min] = Limit.Min, [max] = Limit.Max }
                : throw new InputException($"{table.Source} has no header that says which limits it holds. {Shape}");
        }

        var columns = new Dictionary<int, Limit>();
        foreach (var column in table.Columns)
        {
            var limit = LimitOf(header[column]);
            if (limit == Limit.None)
            {
                continue;
            }

            RefuseOtherMeasure(header, column);
            if (columns.ContainsValue(limit))
            {
                var earlier = columns.First(other => other.Value == limit).Key;
                throw new InputException(
                    $"{header.Place}: {table.Describe(earlier)} and {table.Describe(column)} set the same limit. "
                    + "Keep one of them, or head the least size of a holding buy-in.");
            }

            columns[column] = limit;
        }

        return columns;
    }

    private static Limit LimitOf(string heading)
    {
        var words = Words.Split(heading);
        if (words.Contains("buyin") || words.Contains("threshold") || (words.Contains("buy") && words.Contains("in")))
        {
            return Limit.BuyIn;
        }

        var lowOrHigh = MandateWords.OfLowOrHigh(heading);
        var side = lowOrHigh == Heading.Other ? MandateWords.Of(heading) : lowOrHigh;
        return side switch
        {
            Heading.Min => words.Contains("held") ? Limit.BuyIn : Limit.Min,
            Heading.Max => Limit.Max,
            _ => Limit.None,
        };
    }

    // "max short" of 10% or "max shares" of 50 would otherwise be read as a cap on the weight.
    private static void RefuseOtherMeasure(MandateRow header, int column)
    {
        var heading = header[column];
        var measure = MandateWords.OtherMeasure(heading)
            ?? Words.Split(heading).Find(word => word is "short" or "lot" or "sector" or "group");
        if (measure is not null)
        {
            throw new InputException(
                $"{header.Place}: {Words.Quote(heading)} seems to limit '{measure}', but bounds are on an asset's "
                + "weight, where a short position is negative. Delete the column, or head it min, max or buy-in.");
        }
    }

    private static void RefuseImpossible(MandateRow row, AssetBounds bounds)
    {
        if (bounds is { Min: { } min, Max: { } max } && min > max)
        {
            throw new InputException(
                $"{row.Place}: the minimum of {bounds.Asset}, {Percent.Of(min)}, is above its maximum, "
                + $"{Percent.Of(max)}. Correct one of them.");
        }

        if (bounds.BuyIn < 0)
        {
            throw new InputException(
                $"{row.Place}: the buy-in of {bounds.Asset} is negative. It is the least size of a holding, long or "
                + "short, so write it without a sign.");
        }
    }
}
