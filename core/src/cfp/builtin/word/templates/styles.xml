<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
{# A + marks a style that is not Word's. #}
{% set report = document.cover is not none %}
{% set latin, tag, subheading_list = {"en": ("Arial", "en-GB", 1), "zh": ("Times New Roman", "en-US", 3)}[lang] %}

{% macro style(id, name, colour="", strong=false, align="", outline=0) %}
{% set size, line, before, after, indent, first_line = style_sizes[id] %}
<w:style w:type="paragraph"{% if name[0] == "+" %} w:customStyle="1"{% endif %} w:styleId="{{ id }}">
  <w:name w:val="{{ name.lstrip('+') }}"/>
  <w:basedOn w:val="Normal"/>
  {% if outline %}
  <w:next w:val="BodyText"/>
  {% endif %}
  <w:qFormat/>
  <w:pPr>
    {{ caller() if caller is defined }}
    <w:spacing w:before="{{ (before * 20)|int }}" w:after="{{ (after * 20)|int }}" w:line="{{ (line * 20)|int }}" w:lineRule="exact"/>
    {% if first_line %}
    <w:ind w:firstLine="{{ (first_line * 20)|int }}"/>
    {% elif indent and id != "ListBullet" %}
    <w:ind w:left="{{ indent * 20 }}" w:right="{{ indent * 20 }}"/>
    {% endif %}
    {% if align %}
    <w:jc w:val="{{ align }}"/>
    {% endif %}
    {% if outline %}
    <w:outlineLvl w:val="{{ outline - 1 }}"/>
    {% endif %}
  </w:pPr>
  <w:rPr>
    {% if strong %}
    <w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:eastAsia="黑体"/><w:b/>
    {% endif %}
    {% if colour %}
    <w:color w:val="{{ colours[colour] }}"/>
    {% endif %}
    <w:sz w:val="{{ (size * 2)|int }}"/>
  </w:rPr>
</w:style>
{% endmacro %}

{% macro border(side, colour, eighths=4, space=0) %}
<w:{{ side }} w:val="single" w:sz="{{ eighths }}" w:space="{{ space }}" w:color="{{ colours[colour] }}"/>
{% endmacro %}

{% macro shade(colour) %}<w:shd w:val="clear" w:color="auto" w:fill="{{ colours[colour] }}"/>{% endmacro %}

{% macro panel(ground, edge) %}
<w:keepLines/>
<w:pBdr>
  {{ border("top", ground, space=4) }}{{ border("left", edge, 18, 6) }}
  {{ border("bottom", ground, space=4) }}{{ border("right", ground, space=6) }}
</w:pBdr>
{{ shade(ground) }}
{% endmacro %}

<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
  <w:docDefaults>
    <w:rPrDefault>
      <w:rPr>
        <w:rFonts w:ascii="{{ latin }}" w:hAnsi="{{ latin }}" w:eastAsia="宋体" w:cs="{{ latin }}"/>
        <w:sz w:val="{{ (style_sizes.BodyText.size * 2)|int }}"/>
        <w:lang w:val="{{ tag }}" w:eastAsia="zh-CN"/>
      </w:rPr>
    </w:rPrDefault>
    <w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault>
  </w:docDefaults>
  <w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="Figure">
    <w:name w:val="Figure"/>
    <w:basedOn w:val="Normal"/>
    <w:pPr><w:keepNext/><w:spacing w:before="120"/><w:jc w:val="center"/></w:pPr>
  </w:style>
  {{ style("BodyText", "Body Text", align="both" if lang == "zh" else "") }}
  {% call style("ListBullet", "List Bullet") %}
  <w:numPr><w:numId w:val="2"/></w:numPr>
  {% endcall %}
  {% call style("Title", "Title", "main", true) %}
  <w:pBdr>{{ border("top", "main", 36, 24 if report else 8) }}</w:pBdr>
  {% endcall %}
  {{ style("Subtitle", "Subtitle", "muted") }}
  {% for level in (1, 2, 3, 4) %}
  {% call style("Heading" ~ level, "heading " ~ level, "main" if level < 3 else "", true, outline=level) %}
  <w:keepNext/><w:keepLines/>
  {% if report and level < 4 %}
  <w:numPr><w:ilvl w:val="{{ level - 1 }}"/><w:numId w:val="{{ 1 if level == 1 else subheading_list }}"/></w:numPr>
  {% endif %}
  {% endcall %}
  {% endfor %}
  {% call style("TOCHeading", "TOC Heading", "main", true) %}
  <w:keepNext/>
  {% endcall %}
  {% for level in (1, 2, 3) %}
  <w:style w:type="paragraph" w:styleId="TOC{{ level }}">
    <w:name w:val="toc {{ level }}"/>
    <w:basedOn w:val="Normal"/>
    <w:pPr>
      <w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{{ text_width }}"/></w:tabs>
      <w:spacing w:before="{{ 50 if level == 1 else 0 }}" w:line="270" w:lineRule="exact"/>
      <w:ind w:left="{{ (level - 1) * 420 }}"/>
    </w:pPr>
    {% if level == 1 %}
    <w:rPr><w:b/></w:rPr>
    {% endif %}
  </w:style>
  {% endfor %}
  {% call style("Caption", "caption", strong=true, align="center") %}
  <w:keepLines/>
  {% endcall %}
  {% call style("Headline", "+Headline", "main", true) %}{{ panel("tint", "main") }}{% endcall %}
  {% call style("Warning", "+Warning", "alarm") %}{{ panel("alarm_tint", "alarm") }}{% endcall %}
  {% call style("Notice", "+Notice", "alarm", true) %}{{ panel("alarm_tint", "alarm") }}{% endcall %}
  {% call style("Formula", "+Formula") %}{{ panel("faint", "faint") }}{% endcall %}
  {{ style("Small", "+Small Print", colour="muted") }}
  {{ style("CoverText", "+Cover Text") }}
  {{ style("FactText", "+Fact Text") }}
  {{ style("TableText", "+Table Text") }}
  {{ style("TableSmall", "+Table Text Small") }}
  {{ style("AfterTable", "+After Table") }}
  {{ style("ShapeText", "+Shape Text") }}
  {% call style("Footer", "footer", colour="muted") %}
  <w:pBdr>{{ border("top", "rule", space=4) }}</w:pBdr>
  <w:tabs><w:tab w:val="right" w:pos="{{ text_width }}"/></w:tabs>
  {% endcall %}
  <w:style w:type="table" w:default="1" w:styleId="TableNormal"><w:name w:val="Normal Table"/></w:style>
  <w:style w:type="table" w:customStyle="1" w:styleId="ReportTable">
    <w:name w:val="Report Table"/>
    <w:basedOn w:val="TableNormal"/>
    <w:tblPr>
      <w:tblBorders>
        {{ border("top", "main", 6) }}{{ border("bottom", "main", 6) }}{{ border("insideH", "rule") }}
      </w:tblBorders>
      <w:tblCellMar><w:left w:w="80" w:type="dxa"/><w:right w:w="80" w:type="dxa"/></w:tblCellMar>
    </w:tblPr>
  </w:style>
</w:styles>
