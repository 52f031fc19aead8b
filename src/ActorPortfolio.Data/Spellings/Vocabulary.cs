using System.Text;

namespace ActorPortfolio.Data.Spellings;

/// <summary>What a column's heading says that it holds. Of the prices, the earlier is preferred.</summary>
internal enum Role
{
    Unknown,
    Adjusted,
    Close,

    /// <summary>Price, last or value: a word that could also be an asset's name.</summary>
    Price,
    Return,
    Open,
    High,
    Low,
    Volume,

    /// <summary>Dividends, changes, currencies, notes and the like.</summary>
    Other,
    Date,
    Year,
    Month,
    Day,
    Ticker,

    /// <summary>An asset's name or code, used where there is no ticker.</summary>
    Name,
    RowNumber,
}

/// <summary>The headings of price tables in the main European languages, and in Chinese, Japanese and Korean.</summary>
internal static class Vocabulary
{
    /// <summary>What may stand between an asset and a field in one heading.</summary>
    public const string Joints = " _.-:|/,()[]'\"";

    private static readonly Dictionary<string, int> Roles = Table(
        (Role.Adjusted, """
            adjclose adjustedclose adjusted adj closeadj closeadjusted adjprice adjustedprice priceadjusted
            adjcloseprice adjustedcloseprice adjustedclosingprice totalreturnindex totreturnindexgrossdvds
            cierreajustado cierreajus cierreaj cierreajust precioajustado preciocierreajustado ajustado
            fechamentoajustado fechajustado precoajustado priceadj clotureajustee clotureajuste coursajuste
            coursclotureajuste adjschluss adjschlusskurs bereinigterschlusskurs schlusskursbereinigt
            angepassterschlusskurs chiusuraaggiustata chiusuraadj chiusurarettificata aangepasteslotkoers adjustednav
            navadjusted adjnav adjustedclosing adjustmentclose closepriceadjusted dlyadjclose
            """),
        (Role.Close, """
            close closeprice closing closingprice priceclose closelast pxlast pxclose lastprice lastclose
            officialclose cierre preciocierre ultimo ultimoprecio fechamento precofechamento fecho cloture
            courscloture dernier derniercours fermeture schluss schlusskurs zuletzt letzter letzterkurs chiusura
            prezzochiusura slotkoers laatste zamkniecie ostatnio slutkurs stangningskurs senaste sluttkurs lukkekurs
            kapanis simdi закрытие dlyclose marketprice clsprc closingbid
            """),
        (Role.Price, """
            price last px prc prccd value nav settle settlement level rate quote slot precio valor cotizacion
            valorliquidativo preco cotacao cours prix valeur kurs preis wert prezzo valore quotazione koers prijs cena
            pris fiyat цена navpershare netassetvalue unitnav navprice unitprice dlyprc mthprc altprc prccm ltp
            """),
        (Role.Return, """
            return returns ret dailyreturn monthlyreturn weeklyreturn simplereturn totalreturn rendimiento
            rendimientos retorno retornos rentabilidad rentabilidade rendement rendite rendimento retx dlyret mthret
            dlyretx mthretx logreturn logreturns logret lnreturn lnret lret logarithmicreturn dailylogreturn
            monthlylogreturn returnlog retlog logdailyreturn
            """),
        (Role.Open, """
            open opening openprice pxopen apertura abrir precioapertura abertura ouverture ouv eroffnung eroffn
            eroeffnung eroffnungskurs erster openingskoers otwarcie oppningskurs acilis откр открытие adjopen dlyopen
            openprc adjustedopen adjustedopenprice
            """),
        (Role.High, """
            high highprice pxhigh max maximo maxima preciomaximo alto alta haut plushaut hoch tageshoch hochstkurs
            massimo hoog hoogste najwyzszy hogsta yuksek макс adjhigh dlyhigh askhi adjustedhigh adjustedhighprice
            """),
        (Role.Low, """
            low lowprice pxlow min minimo minima preciominimo bajo baixa bas plusbas tief tagestief tiefstkurs laag
            laagste najnizszy lagsta dusuk мин adjlow dlylow bidlo adjustedlow adjustedlowprice
            """),
        (Role.Volume, """
            volume vol pxvolume volumen volumi volym wolumen wol stuck stucke hacim hac объем adjvolume totalvolume
            sharestraded dlyvol mthvol tickvol
            """),
        (Role.Other, """
            change chg pctchange changepercent var variacion variacao variation cambio dif diferencia veranderung
            variazione dividend dividends dividendamount dividendo dividendos dividende divcash exdividend split
            splits stocksplits splitcoefficient splitfactor splitratio capitalgains turnover umsatz efectivo importe
            marketcap vwap openint openinterest prevclose previousclose cierreanterior bid ask trades currency ccy
            moneda divisa moeda devise wahrung valuta exchange bolsa mercado sector industry country pais note notes
            nota notas comment comments comentario comentarios remarks source fuente weekday per unit units shrout
            dlycap mthcap mktcap aum tna netassets totalassets fundsize yield ytm premiumdiscount preclose cfacpr
            cfacshr adjfactor
            shares sharesissue pctchg fondsvolumen fondsvermogen encours actifnet patrimonioliquido
            """),
        (Role.Date, """
            date dates datetime timestamp time tradedate tradingday pricedate refdate asof asofdate observationdate
            datadate opentime unix fecha fechas fechahora data datum dato dt tarih дата dlycaldt mthcaldt caldt
            navdate trddt
            """),
        (Role.Year, """
            year ano anio annee jahr anno jaar rok
            """),
        (Role.Month, """
            month mes mois monat mese maand
            """),
        (Role.Day, """
            day dia jour tag giorno dag
            """),
        (Role.Ticker, """
            ticker tickers tic symbol symbols sym tickersymbol stocksymbol ric simbolo emisora clave clavepizarra
            nemotecnico nemo symbole kurzel papel тикер symbool
            """),
        (Role.Name, """
            name asset assets stock security instrument company fund code isin cusip sedol permno secid wkn series
            variable assetid securityid stockid nombre activo accion empresa instrumento codigo serie nome ativo acao
            nom titre actif action aktie wertpapier titolo azione aandeel naam permco gvkey stkcd tscode seccode
            stockcode fundcode securitycode schemecode
            """),
        (Role.RowNumber, """
            index idx id row rows rownumber rownum rowid no nr nro num number n nº x t obs observation period periodo
            periode week semana indice fila numero linha ligne zeile
            """));

    /// <summary>The role of a whole heading, such as "Adj. Close*", "4. close" or "Cierre (MXN)".</summary>
    public static Role RoleOf(string heading)
    {
        if (heading.Length is 0 or > 60)
        {
            return Role.Unknown;
        }

        var role = Find(heading);
        var bracket = heading.AsSpan().IndexOfAny('(', '[', '（');
        if (role == Role.Unknown && bracket > 0 && IsUnit(heading.AsSpan(bracket)))
        {
            role = Find(heading.AsSpan(0, bracket));
        }

        return role.IsPrice() && heading.Contains('%', StringComparison.Ordinal) ? Role.Other : role;
    }

    /// <summary>The asset and role of a heading such as "AAPL.Adjusted", "Close_AAPL" or "('Close', 'AAPL')".</summary>
    public static Role Split(string heading, out string owner)
    {
        var (best, longest) = (Role.Unknown, 0);
        owner = "";
        for (var at = 1; at < heading.Length - 1 && heading.Length <= 120; at++)
        {
            for (var side = 0; side < 2 && Joints.Contains(heading[at], StringComparison.Ordinal); side++)
            {
                var field = (side == 0 ? heading.AsSpan(at) : heading.AsSpan(0, at)).Trim(Joints);
                var rest = (side == 0 ? heading.AsSpan(0, at) : heading.AsSpan(at)).Trim(Joints);
                var isWord = field.Length > 2 || field is [> '\u3040', _];
                var key = isWord && !rest.IsEmpty ? Key(field, dropNoise: false) : "";
                if (key.Length > longest && key is not ("value" or "valor" or "rate" or "adj") && Roles.TryGetValue(key, out var role) && (Role)role <= Role.Other)
                {
                    (best, longest, owner) = ((Role)role, key.Length, rest.ToString());
                }
            }
        }

        return best;
    }

    public static bool IsPrice(this Role role) => role is Role.Adjusted or Role.Close or Role.Price;

    /// <summary>Any figure that a quote table gives for one asset.</summary>
    public static bool IsField(this Role role) => role is >= Role.Adjusted and <= Role.Other;

    /// <summary>The label of a row that sums up the rows above it.</summary>
    public static bool IsSummary(ReadOnlySpan<char> label) =>
        Key(label) is "total" or "totals" or "totales" or "grandtotal" or "totalgeneral" or "sum" or "suma" or "summe" or "gesamt" or "totale" or "totaal" or "average" or "avg"
            or "mean" or "media" or "promedio" or "moyenne" or "mittelwert" or "median" or "std" or "stdev" or "stddev" or "variance" or "varianza" or "min" or "max" or "count";

    /// <summary>A heading's letters and digits, without case, accents, numbering, currencies or prepositions.</summary>
    public static string Key(ReadOnlySpan<char> heading, bool dropNoise = true)
    {
        var folded = Words.Fold(Ascii.IsValid(heading) ? heading : EastAsianWords.Translate(heading.ToString()));
        var key = new StringBuilder();
        for (int start = 0, end; start < folded.Length; start = end + 1)
        {
            for (end = start; end < folded.Length && char.IsLetterOrDigit(folded[end]);)
            {
                end++;
            }

            var word = folded.AsSpan(start, end - start);
            var isNumbering = start == 0 && word.Length is 1 or 2 && char.IsAsciiDigit(word[0]) && folded.AsSpan(end).StartsWith(". ", StringComparison.Ordinal);

            // At the end, DE is an exchange's suffix rather than a preposition.
            var isPreposition = word is "de" or "del" or "di" or "en" or "in" or "of" && end < folded.Length;
            if (!(dropNoise && isNumbering) && !(key.Length > 0 && (isPreposition || (dropNoise && Words.IsCurrency(word)))))
            {
                key.Append(word);
            }
        }

        return key.ToString();
    }

    /// <summary>Whether a heading or a title says that returns are logarithmic.</summary>
    public static bool SaysLogReturns(string text)
    {
        var key = Key(text, dropNoise: false);
        var words = Words.Split(text);
        var saysLog = words.Exists(word => word is "log" or "ln" or "logarithmic" or "logaritmico" or "logaritmicos");
        return (saysLog && words.Exists(word => RoleOf(word) == Role.Return))
            || words.Exists(word => word is "logreturn" or "logreturns" or "logret" or "lnreturn" or "lnret" or "lret")
            || key.Contains("continuouslycompounded", StringComparison.Ordinal);
    }

    private static Role Find(ReadOnlySpan<char> heading)
    {
        var key = Key(heading);
        if (Roles.TryGetValue(key, out var role))
        {
            return (Role)role;
        }

        // Sizes come under many headings, such as Total Net Assets or Units Outstanding.
        var isSize = key.EndsWith("outstanding", StringComparison.Ordinal)
            || key.EndsWith("netassets", StringComparison.Ordinal)
            || key is "outstandingshares" or "assetsundermanagement" or "marketcapitalization" or "patrimonio";
        return isSize ? Role.Other : Role.Unknown;
    }

    // Brackets in capitals hold a ticker, as in "Close (AAPL)"; currencies are gone by now.
    private static bool IsUnit(ReadOnlySpan<char> bracketed) =>
        bracketed is "(UTC)" or "(GMT)"
        || bracketed.ToString().Any(letter => char.IsLower(letter) || (letter > '\u3040' && char.IsLetter(letter)));

    private static Dictionary<string, int> Table(params (Role Role, string Words)[] entries)
    {
        var roles = new Dictionary<string, int>(512, StringComparer.Ordinal);
        foreach (var (role, words) in entries)
        {
            foreach (var word in words.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
            {
                roles.Add(word, (int)role);
            }
        }

        return roles;
    }
}
