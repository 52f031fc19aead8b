using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Layouts;

/// <summary>A column of a table: what its first rows hold, and what its heading says.</summary>
internal sealed class Column
{
    public Column(int index, List<SampleRow> rows)
    {
        Index = index;
        Values = new double[rows.Count];
        int dates = 0, texts = 0;
        for (var row = 0; row < rows.Count; row++)
        {
            var kind = rows[row].Kind(index);
            Values[row] = kind == CellKind.Number ? rows[row].Value(index) : double.NaN;
            Numbers += kind == CellKind.Number ? 1 : 0;
            dates += kind == CellKind.Date ? 1 : 0;
            texts += kind == CellKind.Text && rows[row].Count(CellKind.Number) > 0 ? 1 : 0;
            IsWhole &= !(Math.Floor(Values[row]) < Values[row]);
        }

        Kind = dates > Numbers && dates >= texts ? CellKind.Date : Numbers > 0 && Numbers * 4 >= texts ? CellKind.Number : texts > 0 ? CellKind.Text : CellKind.Blank;
    }

    public int Index { get; }

    /// <summary>Date, number, text, or blank for a column that has nothing yet.</summary>
    public CellKind Kind { get; }

    /// <summary>One for each sampled row; NaN where it has no number.</summary>
    public double[] Values { get; }

    public int Numbers { get; }

    public bool IsWhole { get; } = true;

    public string Heading { get; private set; } = "";

    public Role Role { get; set; }

    /// <summary>The asset that a column such as Close belongs to, where the header names one.</summary>
    public string? Owner { get; set; }

    /// <summary>For an adjusted close, the same asset's unadjusted one, at which its shares are counted.</summary>
    public Column? TradedClose { get; set; }

    public bool MayHoldValues => Kind == CellKind.Number || (Kind == CellKind.Blank && Heading.Length > 0);

    public void SetHeading(string heading) => (Heading, Role) = (heading, Vocabulary.RoleOf(heading));

    /// <summary>1 or −1 where the numbers count up or down by one; else 0.</summary>
    public int CountingStep()
    {
        double previous = double.NaN, step = 0;
        foreach (var value in Values)
        {
            if (!double.IsNaN(value) && !double.IsNaN(previous))
            {
                step = step == 0 ? value - previous : step;
                if (Math.Abs(step) != 1 || value - previous != step)
                {
                    return 0;
                }
            }

            previous = double.IsNaN(value) ? previous : value;
        }

        return IsWhole ? (int)step : 0;
    }
}
