using System.Globalization;
using System.Text.Json;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using Parquet;
using Parquet.Schema;

namespace ActorPortfolio.Data.Tables;

/// <summary>
/// A Parquet file as a header and rows, one row group in memory at a time. Only this class names the library, so no
/// other file makes it load.
/// </summary>
internal sealed class ParquetTable : Table
{
    private const long MostUnpackedBytes = 2L << 30;

    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly DecimalSign? sign;
    private readonly Dictionary<string, TimeZoneInfo> zones = new(StringComparer.Ordinal);

    // The current row's cells, each spelled when it is first asked for.
    private readonly string?[] cells;
    private Func<int, string>[] columns = [];
    private int group = -1, loadedGroup = -1;
    private long row, rowsInGroup;

    private ParquetTable(InputFile file, DecimalSign? sign)
        : base(file.Source)
    {
        this.sign = sign;
        file.Stream.Position = 0;
        reader = ParquetReader.CreateAsync(file.Stream, leaveStreamOpen: true).GetAwaiter().GetResult();
        if (reader.Schema.Fields.FirstOrDefault(field => field is not DataField { IsArray: false }) is { } nested)
        {
            throw new InputException(
                $"{Source} has lists or records in its column {Spellings.Words.Quote(nested.Name)}. "
                + "Save it with plain columns of dates, names and numbers.");
        }

        fields = reader.Schema.GetDataFields();
        cells = new string?[fields.Length];
        var groups = reader.Metadata!.RowGroups;
        var rows = groups.Sum(own => Math.Abs((double)own.NumRows));
        var bytes = groups.Sum(own => own.Columns.Sum(column => (double)(column.MetaData?.TotalUncompressedSize ?? 0)));
        if (fields.Length > MostColumns || rows * fields.Length > SizeLimits.MostCells || bytes > MostUnpackedBytes)
        {
            throw new InputException(
                $"{Source} holds more than the limit of 100 million cells, or of 2 GB unpacked. "
                + "Give fewer assets, dates or columns.");
        }

        ExpectedRows = (long)rows + 1;
        ReadTimeZones();
    }

    public override long ExpectedRows { get; }

    protected override string RowNoun => "row";

    public override ReadOnlySpan<char> this[int column] => column < Width ? cells[column] ??= Spell(column) : "";

    /// <exception cref="InputException">The file is damaged, nested or too large.</exception>
    public static Table Open(InputFile file, DecimalSign? sign) =>
        Guarded(file.Source, () => new ParquetTable(file, sign));

    public override bool Next()
    {
        Turns.Offer();
        Array.Clear(cells);
        Width = fields.Length;
        if (Line > 0)
        {
            row++;
            while (row >= rowsInGroup)
            {
                if (group + 1 >= reader.RowGroupCount)
                {
                    return false;
                }

                group++;
                row = 0;
                rowsInGroup = reader.Metadata!.RowGroups[group].NumRows;
            }

            columns = loadedGroup == group ? columns : Guarded(Source, ReadGroup);
            loadedGroup = group;
        }

        Line++;
        return true;
    }

    public override void Rewind()
    {
        Line = 0;
        group = -1;
        row = 0;
        rowsInGroup = 0;
    }

    public override void Dispose()
    {
        Wait(reader.DisposeAsync());
        base.Dispose();
    }

    private static void Wait(ValueTask task) => task.AsTask().GetAwaiter().GetResult();

    // The library reports a damaged file with whichever exception its parser runs into.
    private static T Guarded<T>(string source, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is not (InputException or OutOfMemoryException or OperationCanceledException))
        {
            throw new InputException(
                $"{source} is a Parquet file that is damaged, cut short or encrypted, or uses an encoding that "
                + "cannot be read. Write it again, or save its table as CSV.",
                error);
        }
    }

    private string Spell(int column)
    {
        if (Line > 1)
        {
            return columns[column]((int)row);
        }

        // pandas calls an index without a name __index_level_0__.
        var name = fields[column].Name.Trim();
        return name.StartsWith("__index_level_", StringComparison.Ordinal) ? "index" : name;
    }

    // Parquet keeps instants in UTC, where midnight in Tokyo falls on the day before. pandas notes the real zone.
    private void ReadTimeZones()
    {
        if (!reader.CustomMetadata.TryGetValue("pandas", out var notes))
        {
            return;
        }

        using var json = JsonDocument.Parse(notes);
        foreach (var column in json.RootElement.GetProperty("columns").EnumerateArray())
        {
            if (column.TryGetProperty("metadata", out var details) && details.ValueKind == JsonValueKind.Object
                && details.TryGetProperty("timezone", out var zone) && zone.GetString() is { } name)
            {
                var field = column.TryGetProperty("field_name", out var own) ? own : column.GetProperty("name");
                zones[field.ToString()] = ZoneOf(name);
            }
        }
    }

    private TimeZoneInfo ZoneOf(string name)
    {
        var offset = name.StartsWith("UTC", StringComparison.Ordinal) ? name[3..] : name;
        offset = offset.Length == 0 ? "0" : offset.TrimStart('+');
        if (TimeSpan.TryParse(offset, CultureInfo.InvariantCulture, out var span))
        {
            return TimeZoneInfo.CreateCustomTimeZone(name, span, name, name);
        }

        return TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : throw new InputException(
            $"{Source} has times in the zone {Spellings.Words.Quote(name)}, which this machine does not know. "
            + "Install tzdata, or save the dates without a zone.");
    }

    private Func<int, string>[] ReadGroup()
    {
        using var rows = reader.OpenRowGroupReader(group);
        return Array.ConvertAll(fields, field => ReadColumn(rows, field));
    }

    private Func<int, string> ReadColumn(ParquetRowGroupReader rows, DataField field)
    {
        Func<int, string> Numbers<T>()
            where T : struct, IFormattable =>
            Read<T>(rows, field, value => TypedCells.Spell(value.ToString(null, CultureInfo.InvariantCulture), sign));

        if (field.ClrType == typeof(ReadOnlyMemory<char>) || field.ClrType == typeof(string))
        {
            var texts = new string?[rowsInGroup];
            Wait(rows.ReadAsync(field, texts.AsMemory()));
            return at => texts[at]?.Trim() ?? "";
        }

        var zone = zones.GetValueOrDefault(field.Name, TimeZoneInfo.Utc);
        DateTime Local(DateTime time) =>
            TimeZoneInfo.ConvertTimeFromUtc(DateTime.SpecifyKind(time, DateTimeKind.Utc), zone);

        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Numbers<double>(),
            TypeCode.Single => Numbers<float>(),
            TypeCode.Decimal => Numbers<decimal>(),
            TypeCode.Int64 => Numbers<long>(),
            TypeCode.UInt64 => Numbers<ulong>(),
            TypeCode.Int32 => Numbers<int>(),
            TypeCode.UInt32 => Numbers<uint>(),
            TypeCode.Int16 => Numbers<short>(),
            TypeCode.UInt16 => Numbers<ushort>(),
            TypeCode.SByte => Numbers<sbyte>(),
            TypeCode.Byte => Numbers<byte>(),
            TypeCode.Boolean => Read<bool>(rows, field, flag => flag ? "true" : "false"),
            TypeCode.DateTime => Read<DateTime>(rows, field, time => TypedCells.Spell(Local(time))),

            // Times of day, bytes and the like read as text, and so are never taken for prices.
            _ => _ => "(not text)",
        };
    }

    private Func<int, string> Read<T>(ParquetRowGroupReader rows, DataField field, Func<T, string> spell)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[rowsInGroup];
            Wait(rows.ReadAsync<T>(field, optional.AsMemory()));
            return at => optional[at] is { } value ? spell(value) : "";
        }

        var values = new T[rowsInGroup];
        Wait(rows.ReadAsync<T>(field, values.AsMemory()));
        return at => spell(values[at]);
    }
}
