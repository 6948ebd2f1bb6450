using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RelayBc.Tests.Layout;

/// <summary>
/// Which folders of a project use which. It binds the sources, since compiled code keeps no trace of a constant's
/// owner, and a released type's namespace does not give its folder.
/// </summary>
internal sealed class FolderGraph
{
    private readonly ILookup<string, Use> _uses;

    public FolderGraph(SyntaxTree[] sources, IEnumerable<MetadataReference> references)
    {
        var compilation = CSharpCompilation.Create("project", sources, references);
        HashSet<string> names = [.. sources.SelectMany(source => source.GetRoot().DescendantNodes()).Select(NameOf)];
        _uses = sources.SelectMany(source => UsesIn(compilation.GetSemanticModel(source), names))
            .Where(use => use.From != use.To)
            .ToLookup(use => use.From);
    }

    /// <summary>Each use that lies on a cycle, as "file uses name of folder".</summary>
    public string[] UsesOnCycles() =>
    [
        .. _uses.SelectMany(uses => uses)
            .Where(use => Reachable(use.To).Contains(use.From))
            .Select(use => $"{use.File} uses {use.Name} of {use.To}")
            .Distinct()
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The folders that a folder uses, directly or through others, and itself.</summary>
    public HashSet<string> Reachable(string folder)
    {
        HashSet<string> found = [];
        var waiting = new Stack<string>([folder]);
        while (waiting.TryPop(out string? next))
        {
            if (found.Add(next))
            {
                _uses[next].ToList().ForEach(use => waiting.Push(use.To));
            }
        }

        return found;
    }

    /// <summary>
    /// Only types and extension methods need binding. Any other member is reached through one of those, so it adds
    /// no new path between folders.
    /// </summary>
    private static string NameOf(SyntaxNode node) => node switch
    {
        BaseTypeDeclarationSyntax type => type.Identifier.Text,
        DelegateDeclarationSyntax type => type.Identifier.Text,
        MethodDeclarationSyntax method when IsExtension(method) => method.Identifier.Text,
        _ => "",
    };

    private static bool IsExtension(MethodDeclarationSyntax method)
        => method.ParameterList.Parameters is [var first, ..] && first.Modifiers.Any(SyntaxKind.ThisKeyword);

    private static IEnumerable<Use> UsesIn(SemanticModel model, HashSet<string> names) =>
        from name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        where names.Contains(name.Identifier.Text)
        let binding = model.GetSymbolInfo(name)
        from symbol in binding.CandidateSymbols.Append(binding.Symbol)
        where symbol is INamedTypeSymbol or IMethodSymbol
        from declaration in symbol.Locations
        where declaration.IsInSource
        select new Use(model.SyntaxTree.FilePath, name.Identifier.Text, FolderOf(declaration.SourceTree!.FilePath));

    private static string FolderOf(string file) => file[..file.LastIndexOf('/')];

    private sealed record Use(string File, string Name, string To)
    {
        public string From => FolderOf(File);
    }
}
