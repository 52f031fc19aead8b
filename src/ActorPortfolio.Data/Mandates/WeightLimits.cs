using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Reads a file's limits on weights, whose bare numbers are either all fractions or all percentages.</summary>
internal static class WeightLimits
{
    private const decimal MostLeverage = 100;

    // A bare limit up to this may be a multiple of wealth. A larger one is a percentage.
    private const decimal LargestBareMultiple = 3;

    /// <summary>Each cell as a fraction of wealth.</summary>
    /// <exception cref="InputException">A cell is no number, or its unit is in doubt.</exception>
    public static List<decimal> Read(List<NumberCell> cells, MandateContext context)
    {
        var written = cells.Zip(NumberColumn.Read(cells, context.Sign, areShares: true), Written.Of).ToList();
        var unsigned = written.FindAll(limit => !limit.Cell.IsPercent);
        RefuseFractionsHeadedPercent(unsigned.FindAll(limit => limit.IsHeadedPercent));
        var isLeveraged = context.IsLeveraged || written.Exists(limit => limit.Value < 0);
        var arePercentages = ArePercentages(unsigned.FindAll(limit => !limit.IsHeadedPercent), isLeveraged);
        return written.ConvertAll(limit =>
        {
            var isPercentage = !limit.Cell.IsPercent && (arePercentages || limit.IsHeadedPercent);
            var value = isPercentage ? limit.Value / 100 : limit.Value;
            if (value > 1 && isPercentage && !limit.IsHeadedPercent && !isLeveraged)
            {
                throw new InputException(
                    $"{limit.Cell.Row.Place}: the limit {limit.Cell.Quoted} is above 100%. "
                    + "Correct it, or write it with a percent sign if it is meant.");
            }

            return Math.Abs(value) <= MostLeverage
                ? value
                : throw new InputException(
                    $"{limit.Cell.Row.Place}: the limit {limit.Cell.Quoted} is beyond 10000% of wealth. Correct it.");
        });
    }

    // One bare limit above 1 shows that they are all percentages, unless others are plainly fractions.
    private static bool ArePercentages(List<Written> bare, bool isLeveraged)
    {
        if (bare.Find(limit => limit.Size > 1) is not { Cell: var large })
        {
            return false;
        }

        var largest = bare.Max(limit => limit.Size);
        var hasFractions = bare.Exists(limit => limit.Size is > 0 and < 1);
        var mayBeMultiples = isLeveraged && largest <= LargestBareMultiple;
        var seemFractions = hasFractions || largest < 2;
        if (mayBeMultiples == seemFractions)
        {
            return !seemFractions;
        }

        var doubt = seemFractions
            ? "is above 1, among limits that look like fractions"
            : "could be a percentage or a multiple of wealth";
        throw new InputException(
            $"{large.Row.Place}: {large.Quoted} {doubt}. "
            + "Write each limit as a fraction or with a percent sign: 0.4 or 40%, and 130% for leverage.");
    }

    private static void RefuseFractionsHeadedPercent(List<Written> headed)
    {
        if (headed.TrueForAll(limit => limit.Size <= 1) && headed.Find(limit => limit.Size > 0) is { Cell: var small })
        {
            throw new InputException(
                $"{small.Row.Place}: {small.Quoted} looks like a fraction, but is headed {Words.Quote(small.Heading)}. "
                + "Write each limit with a percent sign, such as 40%.");
        }
    }

    private sealed record Written(NumberCell Cell, decimal Value)
    {
        public decimal Size => Math.Abs(Value);

        public bool IsHeadedPercent => MandateWords.SaysPercent(Cell.Heading);

        public static Written Of(NumberCell cell, decimal value) => new(cell, value);
    }
}
