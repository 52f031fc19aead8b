using System.Globalization;
using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Layouts;

/// <summary>Labels of rows that are not whole dates, such as 24-Jun, June or FY2024.</summary>
internal static class PeriodLabels
{
    /// <summary>Whether they are parts of dates, or run backwards, so that the rows cannot be taken as oldest first.</summary>
    public static bool HideOrder(List<string> labels)
    {
        var months = labels.Select(label => CalendarWords.Month(Words.Fold(string.Concat(label.Where(char.IsLetter))))).Where(month => month > 0).ToList();
        if (months.Count * 2 > labels.Count)
        {
            return labels[0].Any(char.IsAsciiDigit) || months.Zip(months.Skip(1)).Any(pair => (pair.Second - pair.First + 12) % 12 > 6);
        }

        var numbers = labels.Select(label => string.Concat(label.Where(char.IsAsciiDigit))).Where(digits => digits.Length is > 0 and < 10)
            .Select(digits => int.Parse(digits, CultureInfo.InvariantCulture)).ToList();
        return numbers.Count > 2 && numbers.Zip(numbers.Skip(1)).Count(pair => pair.Second == pair.First - 1) * 2 > numbers.Count;
    }
}
