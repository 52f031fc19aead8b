using ActorPortfolio.Data.Layouts;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Series;

/// <summary>Reads the series of one table whose layout is known.</summary>
internal sealed class TableReader(Layout layout, ColumnChoice choice, MarketOptions options, Notes notes)
{
    private string Source => layout.Table.Source;

    /// <param name="stem">The name of an asset that the table itself does not name.</param>
    public List<Records> Read(string stem)
    {
        var sampled = NumberTraits.None;
        layout.Body.Rows.ForEach(row => sampled |= row.Traits);
        var assumed = options.DecimalSign ?? DecimalEvidence.Agreed(sampled) ?? DecimalSign.Point;
        var readers = layout.Blocks(choice.Values).ConvertAll(block =>
        {
            var signs = new DecimalSign[block.Values.Count];
            for (var column = 0; column < signs.Length; column++)
            {
                signs[column] = assumed;
            }

            return new BlockReader(layout, block, choice.Ticker, signs, options.Percent);
        });
        ReadRows(readers);

        // Only a cell such as 1.234 depends on the sign, so a second reading is rare.
        if (!SettleSigns(readers, sampled))
        {
            ReadRows(readers = readers.ConvertAll(reader => new BlockReader(layout, reader.Block, choice.Ticker, reader.Signs, options.Percent)));
        }

        Report(readers);
        return readers.ConvertAll(reader => Finish(reader, stem));
    }

    private void ReadRows(List<BlockReader> readers)
    {
        var (table, widths, firstLine) = (layout.Table, new RowWidths(layout), layout.Body.Rows[0].Line);
        for (table.Rewind(); table.Next();)
        {
            var isData = false;
            for (var block = 0; block < readers.Count && table.Line >= firstLine; block++)
            {
                isData |= readers[block].Read();
            }

            if (isData)
            {
                widths.Check();
            }
        }

        widths.Finish();
        readers.ForEach(reader => reader.Finish());
        if (widths.FirstShortLine > 0)
        {
            notes.Add("Some rows are shorter than their header, and their last cells were taken as missing: ", $"{Source} (first in {table.RowName(widths.FirstShortLine)})");
        }
    }

    // Says whether every sign was assumed rightly.
    private bool SettleSigns(List<BlockReader> readers, NumberTraits sampled)
    {
        var seen = sampled;
        readers.ForEach(reader => Array.ForEach(reader.Evidence, evidence => seen |= evidence.Seen));
        var wereRight = true;
        foreach (var reader in readers)
        {
            for (var column = 0; column < reader.Signs.Length; column++)
            {
                var evidence = reader.Evidence[column];
                var likely = DecimalEvidence.Agreed(seen) ?? (evidence.HasOpenCells && IsPlainCsv(seen, reader.Records, column) ? DecimalSign.Point : null);
                var described = reader.Block.Values[column].Owner ?? Layout.Describe(reader.Block.Values[column]);
                var sign = evidence.Decide(layout.Table, described, options.DecimalSign, likely);
                var dependsOnSign = evidence.HasOpenCells || reader.Records.Terms.HasOpenCloses;
                wereRight &= sign == reader.Signs[column] || !dependsOnSign;
                reader.Signs[column] = sign;
            }
        }

        return wereRight;
    }

    // Between commas, 12.345 has a decimal point, unless the column runs like 998, 1.002.
    private bool IsPlainCsv(NumberTraits seen, Records records, int column)
    {
        if (layout.Table.Separator != ',' || (seen & (NumberTraits.NeedsComma | NumberTraits.OpenComma)) != 0)
        {
            return false;
        }

        for (var row = 1; row < records.Rows && records.Tickers is null; row++)
        {
            if (records.Row(row)[column] / records.Row(row - 1)[column] is > 300 or (> 0 and < 1.0 / 300) && !layout.WantsReturns)
            {
                return false;
            }
        }

        return true;
    }

    private void Report(List<BlockReader> readers)
    {
        var noun = layout.WantsReturns ? "Returns" : "Prices";
        if (choice.Fields is [var number] && layout.Header.Row is null)
        {
            const string Reason = ", which has no header but holds an open, high, low and close.";
            notes.Add($"Prices were read from column {number} of ", Source, Reason);
        }
        else if (choice.Fields.Count > 0)
        {
            notes.Add($"{noun} were read from the column {Listed(choice.Fields.ConvertAll(field => Words.Quote(field)))} of ", Source);
        }

        if (choice.Ignored.Count > 0)
        {
            notes.Add($"Did not take {Listed(choice.Ignored.ConvertAll(Layout.Describe))} for {(choice.Ignored.Count == 1 ? "an asset" : "assets")} in ", Source);
        }

        if (!layout.IsDated && !layout.WantsReturns)
        {
            notes.Add("There are no dates in ", Source, ", so the rows are taken in the order of their numbers, or else oldest first.");
        }

        foreach (var reader in readers)
        {
            if (reader.NextTableLine > 0)
            {
                notes.Add("Read only the first table of ", $"{Source} (another starts in {layout.Table.RowName(reader.NextTableLine)})", ". To use a later one, save it as a file of its own.");
            }

            if (reader.StrayLine > 0)
            {
                notes.Add("Passed over a total or other figures without a date below the data of ", $"{Source} ({layout.Table.RowName(reader.StrayLine)})");
            }
        }
    }

    private Records Finish(BlockReader reader, string stem)
    {
        var records = reader.Records;
        records.Days = reader.Dates?.Decide(options.DateOrder);
        records.IsNewestFirst = !layout.IsDated && layout.RowNumbers.Exists(column => column.CountingStep() < 0);
        records.HasPercentSigns = Array.Exists(reader.Evidence, evidence => (evidence.Seen & NumberTraits.Percent) != 0);
        if (choice.Ticker is { } ticker && (ticker.Role == Role.Ticker || (ticker.Role == Role.Name && records.Assets.Count == 1) || DatesRepeat(records)))
        {
            CheckTickers(records, ticker);
        }
        else
        {
            (records.Tickers, records.Assets) = (null, reader.Block.Values.ConvertAll(column => column.Owner ?? Words.Clean(stem)));
        }

        if (records.Assets.Find(name => name.Length is 0 or > SizeLimits.LongestName) is { } odd)
        {
            throw new InputException(
                $"{Source}: {Words.Quote(odd)} cannot be an asset's name, "
                + $"which has 1 to {Whole(SizeLimits.LongestName)} characters. Rename it.");
        }

        Conventions.Apply(layout, reader.Block.Values, records, notes);
        ValueChecks.Apply(records, reader.Block.Values, options, notes);
        return records;
    }

    private static bool DatesRepeat(Records records) => records.Assets.Count > 1 && records.Days!.Distinct().Count() * 10 < records.Rows * 9;

    private void CheckTickers(Records records, Column ticker)
    {
        if (records.Assets.IndexOf("") is >= 0 and var nameless)
        {
            throw new InputException($"{layout.Table.Place(records.Lines[records.Tickers!.IndexOf(nameless)])} has no ticker in {Layout.Describe(ticker)}. Fill it in, or delete the row.");
        }

        if (records.Assets.Count < 20 && records.Assets.Exists(name => Vocabulary.RoleOf(name) is Role.Close or Role.Adjusted) && records.Assets.Count > 1)
        {
            throw new InputException($"{Source} lists fields such as Close in {Layout.Describe(ticker)}, where tickers are expected. Keep only the rows of closing prices, and name their assets.");
        }
    }
}
