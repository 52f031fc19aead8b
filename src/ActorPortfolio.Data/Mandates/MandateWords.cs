using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Mandates;

internal enum Heading
{
    Other,
    Asset,

    /// <summary>A company's name or a code: the asset where no column is headed as the ticker.</summary>
    Name,
    Group,
    Min,
    Max,
    Shares,
    Value,
    Weight,

    /// <summary>Amount, position or holding, which could be in any unit.</summary>
    Amount,

    /// <summary>A note, price, cost or target: neither a group nor what is held.</summary>
    Aside,
}

/// <summary>The headings of files of groups and holdings.</summary>
internal static class MandateWords
{
    private static readonly string[] Mins = "min minimum minimo minima minimal minimale lower lowerbound lb floor least from desde inferior suelo mindestens untergrenze".Split(' ');
    private static readonly string[] Maxes = "max maximum maximo maxima maximal maximale massimo upper upperbound ub cap ceiling most to hasta superior tope techo plafond hochstens obergrenze".Split(' ');
    private static readonly string[] Limits = "limit limits limite limites bound".Split(' ');
    private static readonly string[] Lows = "low lo lowest bottom bajo baja bas basse".Split(' ');
    private static readonly string[] Highs = "high hi highest top alto alta haut haute".Split(' ');
    private static readonly string[] Weights = "weight weights wt allocation percent percentage pct fraction peso pesos ponderacion porcentaje proporcion poids gewicht gewichtung anteil weging".Split(' ');
    private static readonly string[] Shares = "shares share units quantity qty acciones titulos cantidad unidades quantidade acoes quantite actions titres stuck stuckzahl anzahl aktien quantita azioni aantal".Split(' ');
    private static readonly string[] Values = "value marketvalue mv valor importe monto valuacion valeur montant wert marktwert kurswert betrag valore controvalore waarde".Split(' ');
    private static readonly string[] Amounts = "amount amounts position positions holding holdings held current posicion tenencia bestand".Split(' ');
    private static readonly string[] Groups = ("group groups sector sectors industry country region class category type currency theme style grupo industria pais clase categoria tipo moneda " +
        "setor groupe secteur pays gruppe sektor branche land gruppo settore paese groep").Split(' ');

    private static readonly string[] Asides = ("note notes comment comments remarks description nota notas comentario comentarios descripcion " +
        "price precio preco prix kurs cost costo coste book target objetivo gain loss change " +
        "return yield per par nominal available").Split(' ');

    private static readonly string[] OtherMeasures = (
        "turnover trade risk volatility vol variance beta duration drawdown return yield active relative deviation "
        + "overweight underweight tracking change value amount shares quantity units price usd eur gbp mxn").Split(' ');

    public static Heading Of(string heading)
    {
        var words = WordsOf(heading);
        bool Has(string[] choices) => words.Exists(choices.Contains);

        var role = Vocabulary.RoleOf(heading);
        return role == Role.Ticker || Vocabulary.Key(heading) is "asset" or "stock" or "activo" or "accion" or "ativo" or "actif" || IsList(heading) ? Heading.Asset
            : role == Role.Name ? Heading.Name
            : words.Count > 4 ? Heading.Other
            : Has(Mins) ? Heading.Min
            : Has(Maxes) && !words.Contains("market") ? Heading.Max
            : (Has(Limits) || Has(Weights)) && (Has(Lows) || heading.AsSpan().ContainsAny('>', '≥')) ? Heading.Min
            : Has(Limits) || (Has(Weights) && (Has(Highs) || heading.AsSpan().ContainsAny('<', '≤'))) ? Heading.Max
            : Has(Groups) ? Heading.Group
            : Has(Asides) || (words.Contains("share") && Says(heading, "risk variance market")) ? Heading.Aside
            : Has(Values) && !heading.Contains('%', StringComparison.Ordinal) ? Heading.Value
            : Has(Weights) || heading.Contains('%', StringComparison.Ordinal) ? Heading.Weight
            : words.Contains("share") && Says(heading, "portfolio fund total account") && words is not [_, _, "count" or "quantity" or "qty"] ? Heading.Weight
            : Has(Shares) ? Heading.Shares
            : words.Exists(word => Words.IsCurrency(word)) || heading.AsSpan().ContainsAny('$', '€', '£') ? Heading.Value
            : Has(Amounts) ? Heading.Amount
            : words is [_, "name" or "ticker" or "symbol" or "id" or "code"] ? words[1] is "ticker" or "symbol" ? Heading.Asset : Heading.Name
            : Heading.Other;
    }

    /// <summary>Low or high alone, which could as well be a group's name; else <see cref="Heading.Other"/>.</summary>
    public static Heading OfLowOrHigh(string heading) =>
        WordsOf(heading) is not [var word] ? Heading.Other : Lows.Contains(word) ? Heading.Min : Highs.Contains(word) ? Heading.Max : Heading.Other;

    /// <summary>Whether a limit's heading leaves open which limit it is.</summary>
    public static bool IsBareLimit(string heading) =>
        WordsOf(heading) is var words && words.Exists(Limits.Contains) && Of(heading) == Heading.Max && !words.Exists(word => Maxes.Contains(word) || Highs.Contains(word));

    /// <summary>Whether a heading has a word such as sector or class.</summary>
    public static bool NamesGroups(string heading) => WordsOf(heading).Exists(Groups.Contains);

    /// <summary>Whether a text has one of the words, which are separated by spaces.</summary>
    public static bool Says(string text, string words) => WordsOf(text).Intersect(words.Split(' ')).Any();

    /// <summary>Whether a heading is a plural, under which one cell may name several assets.</summary>
    public static bool IsList(string heading) => Vocabulary.Key(heading) is "assets" or "stocks" or "tickers" or "symbols" or "members" or "activos" or "emisoras" or "miembros";

    /// <summary>Whether a heading says that its bare numbers are percentages.</summary>
    public static bool SaysPercent(string heading) =>
        heading.Contains('%', StringComparison.Ordinal) || WordsOf(heading).Exists(word => word is "percent" or "percentage" or "pct" or "porcentaje" or "prozent");

    /// <summary>Whether a limit's heading, such as "sector max", mentions a classification's.</summary>
    public static bool Mentions(string limit, string classification) => WordsOf(limit).Intersect(WordsOf(classification)).Any();

    /// <summary>The word by which a limit's heading speaks of something other than weight, or null.</summary>
    public static string? OtherMeasure(string heading) => WordsOf(heading).Find(OtherMeasures.Contains);

    // The same words, with maxweight as two.
    private static List<string> WordsOf(string heading) =>
    [
        .. Words.Split(heading).SelectMany(
            word => IsJoinedLimit(word) ? [word[..3], word[3..]] : new[] { word }),
    ];

    private static bool IsJoinedLimit(string word) =>
        word is ['m', _, _, .. var rest] && rest is "weight" or "assets" or "holdings" or "count";
}
