using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Series;

/// <summary>What the cells of a column have shown of its decimal sign, with the first example of each kind.</summary>
internal sealed class DecimalEvidence
{
    private const NumberTraits Open = NumberTraits.OpenPoint | NumberTraits.OpenComma;
    private const NumberTraits Shown = NumberTraits.NeedsPoint | NumberTraits.NeedsComma;

    private Example? point, comma, open;

    public NumberTraits Seen { get; private set; }

    public bool HasOpenCells => (Seen & Open) != 0;

    /// <summary>The sign that these traits agree on, if any.</summary>
    public static DecimalSign? Agreed(NumberTraits traits) =>
        (traits & Shown) switch { NumberTraits.NeedsPoint => DecimalSign.Point, NumberTraits.NeedsComma => DecimalSign.Comma, _ => null };

    public void Add(NumberTraits traits, ReadOnlySpan<char> cell, int line)
    {
        if ((traits & ~Seen) != 0)
        {
            Seen |= traits;
            var example = new Example(Words.Quote(cell), line);
            point ??= (traits & NumberTraits.NeedsPoint) != 0 ? example : null;
            comma ??= (traits & NumberTraits.NeedsComma) != 0 ? example : null;
            open ??= (traits & Open) != 0 ? example : null;
        }
    }

    /// <summary>The column's own evidence comes first, then the option, then <paramref name="likely"/>.</summary>
    /// <exception cref="InputException">The evidence conflicts, or there is none for a cell such as 1.234.</exception>
    public DecimalSign Decide(Table table, string column, DecimalSign? option, DecimalSign? likely)
    {
        if (point is not null && comma is not null)
        {
            var (first, second) = point.Line <= comma.Line ? (point, comma) : (comma, point);
            throw new InputException(
                $"{table.Place(second.Line)}: {second.Cell} in {column} has another decimal sign than {first.Cell} in {table.RowName(first.Line)}. Write the column's numbers one way.");
        }

        if (option is { } given && (given == DecimalSign.Point ? comma : point) is { } contrary)
        {
            throw new InputException(
                $"{table.Place(contrary.Line)}: {contrary.Cell} in {column} does not fit --decimal {(given == DecimalSign.Point ? "point" : "comma")}. Drop the option, or give the other sign.");
        }

        return Agreed(Seen) ?? option ?? likely ?? (open is null ? DecimalSign.Point : throw new InputException(
            $"{table.Place(open.Line)}: {open.Cell} in {column} could have a decimal sign or a thousands separator, and no other number settles it. " +
            "Give --decimal point (1,234.5) or --decimal comma (1.234,5)."));
    }

    private sealed record Example(string Cell, int Line);
}
