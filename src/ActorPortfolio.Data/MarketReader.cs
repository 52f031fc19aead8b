using System.Text;
using ActorPortfolio.Data.Layouts;
using ActorPortfolio.Data.Series;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data;

/// <summary>Takes files one by one, and joins what they hold.</summary>
internal sealed class MarketReader
{
    private readonly MarketOptions options;
    private readonly SeriesJoin join;
    private MarketData? moments;
    private int files;
    private bool hasWorkbook;

    public MarketReader(string source, MarketOptions options, Notes notes)
    {
        (this.options, Notes) = (options, notes);
        join = new SeriesJoin(source, options, notes);
    }

    private Notes Notes { get; }

    public MarketReader Add(InputFile file)
    {
        files++;
        if (file.IsWorkbook)
        {
            AddWorkbook(file);
            return this;
        }

        if (file.IsParquet)
        {
            using var columns = ParquetTable.Open(file, options.DecimalSign);
            var found = Layout.Find(columns, options) ?? throw NoData(file.Source, isEmpty: false);
            Add(found, ColumnChoice.Make(found), file.Stem);
            return this;
        }

        using var table = new CsvTable(file);
        if (OrLibraryFile.Matches(table.Start))
        {
            using var text = table.OpenText(lenient: true);
            moments = OrLibraryFile.Read(text, file.Source);
            return this;
        }

        var layout = Layout.Find(table, options) ?? throw NoData(file.Source, string.IsNullOrWhiteSpace(table.Start));
        var records = Add(layout, ColumnChoice.Make(layout), file.Stem);
        bool MayBeGarbled(string name) => TextEncodings.IsGuess(table.Encoding)
            ? name != file.Stem && !Ascii.IsValid(name)
            : name.Contains('\ufffd', StringComparison.Ordinal);
        if (records.Exists(block => block.Assets.Exists(MayBeGarbled)))
        {
            Notes.Add($"Read as {table.Encoding.WebName}: ", file.Source, ". If names look wrong, save as UTF-8.");
        }

        return this;
    }

    public MarketData ToData()
    {
        if (options.Sheet is not null && !hasWorkbook)
        {
            Notes.Add("--sheet ", options.Sheet, " has no effect, as no file is a workbook.");
        }

        return moments is null ? join.ToData(options.Returns || options.Percent ? SeriesKind.Returns : SeriesKind.Prices)
            : files == 1 ? moments
            : throw new InputException($"{moments.Source} is an OR-Library file of means and correlations, which cannot be joined with other files. Give it alone.");
    }

    private static InputException NoData(string source, bool isEmpty) => new(isEmpty
        ? $"{source} is empty. Save or download it again."
        : $"{source} has no rows of data. It needs a header, and below it a row of prices or returns for each date.");

    private List<Records> Add(Layout layout, ColumnChoice choice, string stem)
    {
        var records = new TableReader(layout, choice, options, Notes).Read(stem);
        records.ForEach(join.Add);
        return records;
    }

    private void AddWorkbook(InputFile file)
    {
        hasWorkbook = true;
        var found = new List<(string Name, Layout Layout)>();
        foreach (var sheet in Workbook.Read(file, options.Sheet, options.DecimalSign))
        {
            if (Layout.Find(sheet.Table, options) is { } layout)
            {
                found.Add((sheet.Name, layout));
            }
        }

        // A cover sheet may hold a number or a date too.
        var histories = found.FindAll(sheet => sheet.Layout is { IsDated: true, Body.Rows.Count: >= 3 });
        found = histories.Count > 0 ? histories : [.. found.OrderByDescending(sheet => sheet.Layout.Body.Rows.Count)];
        if (found.Count == 0)
        {
            throw NoData(options.Sheet is null ? file.Source : $"{file.Source}, sheet '{options.Sheet}',", isEmpty: false);
        }

        // Several sheets that each hold the quotes of one asset are named like files in a folder.
        var quotes = found.FindAll(sheet => sheet.Layout is { IsDated: true, Header.HasFields: true })
            .ConvertAll(sheet => (sheet.Name, sheet.Layout, Choice: ColumnChoice.Make(sheet.Layout)))
            .FindAll(sheet => sheet.Choice.Values.Count == 1);
        if (quotes.Count > 1 && quotes[0].Layout == found[0].Layout)
        {
            quotes.ForEach(sheet => Add(sheet.Layout, sheet.Choice, sheet.Name));
            found.RemoveAll(sheet => quotes.Exists(read => read.Layout == sheet.Layout));
        }
        else
        {
            Add(found[0].Layout, ColumnChoice.Make(found[0].Layout), file.Stem);
            found.RemoveAt(0);
        }

        if (found.Count > 0)
        {
            Notes.Add($"Did not read the {(found.Count == 1 ? "sheet" : "sheets")} {Listed(found.ConvertAll(sheet => Words.Quote(sheet.Name)))} of ", file.Source, ". Choose a sheet with --sheet.");
        }
    }
}
