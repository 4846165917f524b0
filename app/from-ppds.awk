# Makes C of what the built PPDs say: each model's stock sizes, and the words for our options.
function end_model() {
    if (model)
        printf "    {\"%s\", \"%s\", {%s}, {%s}, {%s}}, \\\n", model, standard, least, most, sizes
    sizes = least = most = ""
}

# From a line such as: *jplCut None/Never: ""
function word(language, key,    text) {
    text = $0
    sub(/^[^\/]*\//, "", text)
    sub(/:.*/, "", text)
    if (!said[language, key]++)
        words[language] = words[language] "    \"\\\"" key "\\\" = \\\"" text "\\\";\\n\" \\\n"
}

BEGIN { print "#define PPD_STOCKS \\" }
FNR == 1 { end_model() }
{
    keyword = $1
    language = sub(/^\*zh_CN\./, "*", keyword) ? "zh" : "en"
    name = $2
    sub(/\/.*/, "", name)
    gsub(/[*"]/, "", name)
}
$1 == "*jplModel:" { model = name }
$1 == "*DefaultPageSize:" { standard = name }
$1 == "*PageSize" { sizes = sizes "\"" name "\", " }
$1 == "*ParamCustomPageSize" && name ~ /^(Width|Height):/ { least = least $5 ","; most = most $6 "," }
keyword ~ /^\*(OpenUI|Translation)$/ && name ~ /^jpl/ { word(language, name) }
keyword ~ /^\*jpl[A-Za-z0-9]*$/ && name ~ /^[A-Z]/ { word(language, substr(keyword, 2) "." name) }
END {
    end_model()
    printf "\n#define PPD_ENGLISH \\\n%s\n#define PPD_CHINESE \\\n%s\n", words["en"], words["zh"]
}
