using System.Collections.Immutable;
using Tomlyn;
using Tomlyn.Syntax;

namespace RelayBc.Inputs.Profiles;

/// <summary>Flattens TOML into entries, each under its dotted key in lower case.</summary>
internal static class TomlEntries
{
    public static ImmutableDictionary<string, Entry> Read(string text, string name)
    {
        DocumentSyntax document = Parse(text.ReplaceLineEndings("\n").Replace('\u00A0', ' '), name);
        var topPairs = document.KeyValues.Select(pair => (Table: "", Pair: pair));
        var tablePairs = document.Tables
            .SelectMany(table => table.Items.Select(pair => (Table: $"{NameOf(table.Name)}.", Pair: pair)));
        var entries = ImmutableDictionary.CreateBuilder<string, Entry>();
        foreach (var (table, pair) in topPairs.Concat(tablePairs))
        {
            string key = table + NameOf(pair.Key);
            string place = $"{name}, line {pair.Span.Start.Line + 1}, {key}";
            if (!entries.TryAdd(key, new Entry(TextOf(pair.Value, place), place)))
            {
                throw new InputException(place, "the key is given twice");
            }
        }

        return entries.ToImmutable();
    }

    private static DocumentSyntax Parse(string text, string name)
    {
        if (text.IndexOf('\uFFFD') is var stray and >= 0)
        {
            string place = $"{name}, line {text.AsSpan(0, stray).Count('\n') + 1}";
            throw new InputException(place, "the text is in a legacy code page; save the file as UTF-8");
        }

        // The parser recurses on brackets, and no profile needs this many.
        if (text.Count(c => c is '[' or '{') > 500)
        {
            throw new InputException(name, "a profile may have at most 500 brackets");
        }

        DocumentSyntax document = Toml.Parse(text, name);
        if (document.Diagnostics.FirstOrDefault(d => d.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            const string hint = "a title needs a # before it, a unit needs quotes, and decimals need a point";
            string place = $"{name}, line {error.Span.Start.Line + 1}";
            throw new InputException(place, $"not valid TOML: {error.Message} ({hint})");
        }

        return document;
    }

    private static string NameOf(KeySyntax? key)
    {
        var parts = key!.DotKeys.Select(dotted => dotted.Key)
            .Prepend(key.Key)
            .Select(part => part is BareKeySyntax bare ? bare.Key!.Text : ((StringValueSyntax)part!).Value);
        return string.Join('.', parts).ToLowerInvariant();
    }

    private static string TextOf(ValueSyntax? value, string place, int depth = 0) => value switch
    {
        StringValueSyntax text when depth == 0 || !text.Value!.Contains(',') => text.Value!,
        IntegerValueSyntax whole => $"{whole.Value}",
        FloatValueSyntax real => $"{real.Value:R}",
        BooleanValueSyntax flag => flag.Value ? "true" : "false",
        ArraySyntax list when depth == 0 || (depth == 1 && list.Items.ChildrenCount == 2)
            => string.Join(',', list.Items.Select(item => TextOf(item.Value, place, depth + 1))),
        _ => throw new InputException(
            place, "the value must be a number with a decimal point, a text, or a list of these or of pairs"),
    };
}
