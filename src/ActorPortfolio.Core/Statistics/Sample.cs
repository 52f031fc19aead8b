namespace ActorPortfolio.Statistics;

/// <summary>One or more observations of a figure. Any of them may be an unbounded ratio.</summary>
internal sealed class Sample
{
    private readonly double[] sorted;

    private Sample(double[] sorted) => this.sorted = sorted;

    public int Count => sorted.Length;

    public double Least => sorted[0];

    public double Most => sorted[^1];

    /// <summary>Summed from the least value, so that equal values have exactly that mean.</summary>
    public double Mean => Least == Most ? Least : Least + (sorted.Sum(value => value - Least) / Count);

    public double Median => Quantile(0.5);

    /// <summary>With n − 1; null for one observation, or with an unbounded one.</summary>
    public double? StandardDeviation
    {
        get
        {
            var mean = Mean;
            if (Count < 2 || !double.IsFinite(mean))
            {
                return null;
            }

            var squares = sorted.Sum(value => (value - mean) * (value - mean));
            return Math.Sqrt(squares / (Count - 1));
        }
    }

    /// <summary>Null if every value is missing.</summary>
    public static Sample? Of(IEnumerable<double?> values)
    {
        var present = values.OfType<double>().Where(value => !double.IsNaN(value)).ToArray();
        Array.Sort(present);
        return present.Length == 0 ? null : new Sample(present);
    }

    /// <summary>Interpolates between neighbours, as R and NumPy do by default.</summary>
    public double Quantile(double share)
    {
        var place = share * (Count - 1);
        var below = sorted[(int)place];
        var above = sorted[(int)Math.Ceiling(place)];

        // Two unbounded neighbours have no difference to interpolate.
        return below == above ? below : below + ((place - (int)place) * (above - below));
    }
}
