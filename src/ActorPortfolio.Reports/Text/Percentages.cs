using System.Globalization;

namespace ActorPortfolio.Reports.Text;

internal static class Percentages
{
    private const int Hundredths = 10_000;

    /// <summary>
    /// Rounds the parts of a whole to hundredths of a percent that add up to exactly the rounded whole: each is rounded
    /// down, and the largest remainders get what is left. None moves by a hundredth or more. Parts may be negative.
    /// </summary>
    public static Cell[] OfWhole(IReadOnlyList<double> parts)
    {
        var units = new int[parts.Count];
        var order = new int[parts.Count];
        var missing = (int)Math.Round(parts.Sum() * Hundredths);
        for (var i = 0; i < parts.Count; i++)
        {
            (units[i], order[i]) = ((int)Math.Floor(parts[i] * Hundredths), i);
            missing -= units[i];
        }

        double Remainder(int i) => (parts[i] * Hundredths) - units[i];
        Array.Sort(order, (a, b) => Remainder(b).CompareTo(Remainder(a)) is not 0 and var sign ? sign : a - b);
        for (var rank = 0; rank < missing && rank < order.Length && Remainder(order[rank]) > 0; rank++)
        {
            units[order[rank]]++;
        }

        var cells = new Cell[parts.Count];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = Cell.Percent(parts[i]) with { Shown = (units[i] / 100.0).ToString("F2", CultureInfo.InvariantCulture) + "%" };
        }

        return cells;
    }
}
