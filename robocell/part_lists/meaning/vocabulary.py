"""The words of headers, by meaning, in English, German, French, Spanish, Italian and Turkish.

Under "more" stand units and a few main words from other languages. No reading depends on the
list being whole: a word that is missing here leads to a question.

Case and accents do not matter. An underscore joins the words of a phrase, and the longest
phrase wins. Compounds such as Bearbeitungszeit are split into the words listed here.
"""

VOCABULARY: dict[str, dict[str, str]] = {
    "part": {
        "en": "part parts item items article product component workpiece work_piece sku pn p_per_n "
        "drawing dwg model task bom",
        "more": "物料编码 物料 零件",
        "de": "teil teile bauteil werkstück artikel produkt sach zeichnung",
        "fr": "pièce produit composant référence réf",
        "es": "pieza artículo producto parte componente referencia",
        "it": "pezzo articolo prodotto particolare disegno",
        "tr": "parça ürün mamul stok_kodu stok_adı iş_parçası",
    },
    "name": {
        "en": "name label",
        "de": "bezeichnung benennung",
        "fr": "nom désignation libellé",
        "es": "nombre denominación",
        "it": "nome denominazione",
        "tr": "ad adı isim ismi",
    },
    "description": {
        "en": "description desc descr",
        "de": "beschreibung kurztext",
        "fr": "descriptif",
        "es": "descripción",
        "it": "descrizione",
        "tr": "açıklama tanım tanımı",
    },
    "material": {"en": "material", "fr": "matière", "it": "materiale", "tr": "malzeme"},
    "family": {"en": "family", "de": "familie", "fr": "famille", "es": "familia", "it": "famiglia"},
    "identifier": {
        "en": "no number num nbr id code",
        "de": "nr nummer",
        "fr": "n numéro",
        "es": "núm código cód",
        "it": "codice",
        "tr": "kod kodu numara numarası",
    },
    "order": {
        "en": "job order work_order wo",
        "de": "auftrag bestell",
        "fr": "commande ordre",
        "es": "pedido orden",
        "it": "ordine commessa",
        "tr": "sipariş iş iş_emri",
    },
    "lot": {
        "en": "lot batch",
        "de": "los charge",
        "fr": "série",
        "es": "lote",
        "it": "lotto",
        "tr": "parti",
    },
    "base quantity": {
        "en": "base_quantity base_qty",
        "de": "basismenge",
        "fr": "quantité_de_base",
        "es": "cantidad_base",
        "it": "quantità_base quantità_di_base",
        "tr": "baz_miktar temel_miktar",
    },
    # The places of a mould or a fixture, which one cycle fills.
    "nests": {"en": "cavities cavity nests", "de": "kavitäten nester fachzahl", "es": "cavidades"},
    # Several pieces, or an amount that is no count of pieces.
    "pack": {"en": "k thousand thousands dozen dz doz box boxes pack pair pairs", "de": "tsd paar"},
    "work centre": {
        "en": "work_center work_centre workcenter workcentre wc resource resources workstation "
        "station wkctr resource_group resource_grp machine_group",
        "more": "资源名称 资源 工作中心",
        "de": "arbeitsplatz arbpl ressource",
        "fr": "poste_de_travail poste_de_charge poste_charge",
        "es": "centro_de_trabajo puesto_de_trabajo",
        "it": "centro_di_lavoro",
        "tr": "iş_merkezi",
    },
    "quantity": {
        "en": "quantity quantities number_of_units no_of_units qty qnty quant qtty count demand "
        "lot_size batch_size order_size "
        "number_of_parts no_of_parts num_parts n_parts number_of_pieces no_of_pieces no_off",
        "de": "menge anzahl anz stückzahl losgröße losgroesse bedarf",
        "fr": "quantité qté qte nb nbre nombre_de_pièces taille_de_lot taille_du_lot",
        "es": "cantidad cant ctd cdad demanda número_de_piezas n_piezas no_piezas tamaño_de_lote",
        "it": "quantità qtà q_tà numero_pezzi numero_di_pezzi n_pezzi nr_pezzi",
        "more": "数量",
        "tr": "miktar miktarı mik adedi sayı sayısı talep parti_büyüklüğü",
    },
    "pieces": {
        "en": "pcs pc pieces units ea each amount volume balance",
        "de": "stück stk stck st",
        "fr": "pièces pce pces unités",
        "es": "piezas pzas pza pzs unidades uds ud",
        "it": "pezzi pz",
        "tr": "adet tane",
        "more": "szt ks kpl stuks шт 件",
    },
    "unit": {
        "en": "unit uom",
        "de": "einheit einh meins",
        "fr": "unité unitaire",
        "es": "unidad unitario",
        "it": "unità",
        "tr": "birim birimi",
    },
    "time": {
        "en": "time times duration dur t",
        "de": "zeit zeiten dauer",
        "fr": "temps durée tps",
        "es": "tiempo tiempos duración",
        "it": "tempo tempi durata",
        "tr": "süre süresi zaman zamanı",
        "more": "tijd tid czas čas idő aika timp время 工时 作业工时",
    },
    "cycle": {
        "en": "cycle cyc ct c_per_t run running machining processing process proc "
        "production cnc takt p p_j pj",
        "de": "bearbeitung bearb zyklus lauf fertigung haupt te",
        "fr": "usinage traitement fabrication gamme tc",
        "es": "ciclo mecanizado maquinado proceso procesamiento fabricación producción",
        "it": "lavorazione lav produzione",
        "tr": "işlem işleme çevrim üretim imalat döngü",
    },
    # One of several things that are done to a part.
    "process": {
        "en": "cutting cut turning milling drilling grinding lathe mill saw wash deburr",
        "de": "dreh drehen fräs fräsen bohr bohren schleif schleifen",
        "fr": "tournage fraisage",
        "es": "torneado fresado",
        "it": "tornitura fresatura",
        "tr": "torna freze",
    },
    "setup": {
        "en": "setup setups set_up est_set changeover change_over setting",
        "de": "rüst rüsten umrüst einricht tr",
        "fr": "réglage changement changement_de_série préparation",
        "es": "preparación cambio ajuste reglaje",
        "it": "attrezzaggio attrezzamento preparazione piazzamento",
        "tr": "hazırlık ayar kurulum değişim",
        "more": "tpz тпз ställtid omsteltijd 段取 准备",
    },
    "machine": {
        "en": "machine machines mach",
        "de": "maschine maschinen",
        "fr": "machines_autorisées",
        "es": "máquina máquinas",
        "it": "macchina macchine",
        "tr": "makine makina makineler tezgah tezgahlar",
    },
    "operation": {
        "en": "operation operations op ops oper opn opr step routing second_op second_operation",
        "more": "工序",
        "de": "arbeitsgang vorgang arbeitsschritt afo ag avo vrg",
        "fr": "étape phase",
        "es": "operación paso",
        "it": "operazione fase",
        "tr": "operasyon adım",
    },
    "sequence": {"en": "seq sequence", "de": "folge arbeitsfolge", "es": "secuencia"},
    "total": {
        "en": "total totals tot grand_total subtotal sub_total sum overall extended",
        "de": "summe gesamt ges insgesamt zwischensumme ergebnis",
        "fr": "totaux somme sous_total total_général cumul",
        "es": "totales suma",
        "it": "totale totali somma subtotale complessivo",
        "tr": "toplam toplamı genel_toplam ara_toplam",
        "more": "totaal totalt razem celkem összesen yhteensä итого всего 合计 合計",
    },
    "all": {
        "en": "all",
        "de": "alle",
        "fr": "tous toutes",
        "es": "todas todos",
        "it": "tutte tutti",
        "tr": "tüm hepsi",
    },
    "average": {
        "en": "average avg mean",
        "de": "durchschnitt mittelwert",
        "fr": "moyenne moyen",
        "es": "promedio medio",
        "it": "media",
        "tr": "ortalama",
    },
    "rate": {
        "en": "rate output throughput",
        "de": "ausbringung leistung durchsatz",
        "fr": "cadence débit",
        "es": "cadencia ritmo rendimiento",
        "it": "cadenza resa",
        "tr": "kapasite",
    },
    "hourly": {
        "en": "hourly pph uph jph",
        "de": "stündlich stundenleistung",
        "fr": "horaire à_l_heure",
        "es": "horaria",
        "it": "oraria all_ora",
        "tr": "saatlik saatte",
    },
    "per": {"en": "per", "de": "pro je", "fr": "par", "es": "por", "it": "al", "tr": "başına başı"},
    "ms": {
        "en": "ms msec millisecond milliseconds millis",
        "de": "millisekunden",
        "fr": "millisecondes",
        "es": "milisegundos",
        "it": "millisecondi",
        "tr": "milisaniye",
    },
    "s": {
        "en": "s sec secs second seconds",
        "de": "sek sekunde sekunden",
        "fr": "seconde secondes",
        "es": "seg segs segundo segundos",
        "it": "secondo secondi",
        "tr": "sn saniye",
        "more": "sekund sekundy sekunder seconden sekuntia mp másodperc с сек секунд 秒 초",
    },
    "min": {
        "en": "min mins minute minutes",
        "de": "minuten",
        "fr": "mn",
        "es": "minuto minutos",
        "it": "minuti",
        "tr": "dk dak dakika",
        "more": "minut minuty minuter minutter minuuttia perc мин минут минуты хв 分 分钟 分鐘 분",
    },
    "h": {
        "en": "h hr hrs hour hours",
        "de": "stunde stunden",
        "fr": "heure heures",
        "es": "hora horas hs",
        "it": "ora ore",
        "tr": "sa saat saati",
        "more": "uur uren tim timmar godz godziny hod hodiny tuntia ч час часы часов 小时 小時",
    },
    "day": {
        "en": "d day days",
        "de": "tag tage",
        "fr": "jour jours",
        "es": "día días",
        "it": "giorno giorni",
        "tr": "gün",
    },
    # Short for "standard" in English and for "Stunden" in German.
    "std": {"en": "std"},
    # Minutes beside a word for time, and otherwise metres.
    "m": {"en": "m"},
    "other unit": {
        "en": "tmu cmin centiminutes hundredths shift shifts week weeks",
        "de": "industrieminuten schicht woche",
        "fr": "ch dmh centièmes semaine",
        "es": "centésimas turno semana",
        "it": "centesimi settimana",
        "tr": "vardiya hafta",
    },
    "in": {"en": "in", "fr": "en"},
    "actual": {"en": "actual act confirmed", "de": "ist rückgemeldet", "fr": "réel", "es": "real"},
    "filler": {
        "en": "of the for a on at by required req reqd planned plan ordered open remaining old new "
        "needed make to standard est estimated target allowed eligible decimal net gross",
        "de": "der soll eck offen rest vorgabe geplant erlaubte zulässige",
        "fr": "de du des l à prévu prévue demandée commandée requise produire",
        "es": "del la el requerida pedida estándar permitidas",
        "it": "di da richiesta ordinata previsto ammesse",
        "tr": "planlanan standart uygun",
    },
    # With a time these words make a date, and with a quantity they make the order.
    "due": {
        "en": "due delivery ship promised promise deadline req_by need_by needed_by required_by "
        "required_date need_date date_required requested_date",
        "more": "计划完工日期 交期 交货日期",
        "de": "liefer termin fällig fälligkeit",
        "fr": "livraison livrer délai échéance",
        "es": "entrega plazo vencimiento",
        "it": "consegna scadenza",
        "tr": "teslim teslimat",
    },
    "release": {
        "en": "release released earliest earliest_start available_from not_before ready_date",
        "de": "freigabe frühester frühestens verfügbar_ab",
        "fr": "lancement au_plus_tôt",
        "es": "liberación",
        "it": "rilascio",
    },
    "priority": {
        "en": "priority prio urgent urgency rush",
        "de": "priorität dringlichkeit eilig",
        "fr": "priorité urgence",
        "es": "prioridad",
        "it": "priorità",
        "tr": "öncelik",
        "more": "优先级",
    },
    "date": {"en": "date", "de": "datum", "es": "fecha", "it": "data", "tr": "tarih tarihi"},
    "start": {
        "en": "start",
        "de": "beginn",
        "fr": "début",
        "es": "inicio",
        "it": "inizio",
        "tr": "başlangıç",
    },
    "end": {"en": "end finish", "de": "ende", "fr": "fin", "it": "fine", "tr": "bitiş"},
    "position": {"en": "line pos position", "fr": "ligne", "es": "línea", "tr": "sıra"},
    "unrelated": {
        "en": "lead created updated stamp "
        "timestamp arrival queue wait waiting idle down load loading unload handling "
        "travel transport inspection price cost value currency usd eur weight kg mm length width "
        "diameter size speed feed stock hand scrap scrapped rejected done completed shipped "
        "customer supplier operator note notes comment comments remark remarks "
        "status rev revision index idx row unnamed year tool program",
        "de": "durchlauf uhr warte liege neben preis kosten wert "
        "gewicht länge durchmesser bestand lager ausschuss kunde bemerkung kommentar "
        "lfd zeile werkstoff werkzeug programm",
        "fr": "attente prix coût montant poids longueur rebut client remarque commentaire outil",
        "es": "espera precio coste costo importe peso longitud "
        "existencias cliente notas observaciones herramienta",
        "it": "attesa prezzo importo lunghezza giacenza scarto riga utensile",
        "tr": "bekleme fiyat fiyatı maliyet tutar ağırlık stok hurda müşteri not notlar satır",
    },
}

# Headers over a few short words that are no units of time. Unlike the unrelated, they may be names.
TRAITS = (
    "type kind category class group colour color fixture alloy grade coating location typ art "
    "gruppe farbe kategorie vorrichtung catégorie groupe couleur tipo grupo gruppo colore tip renk"
)

# The weight on lateness that a word in a priority column stands for.
URGENCY: dict[float, str] = {
    4: "urgent rush critical hot asap expedite yes y x true ! dringend eilig eil ja urgente oui sí "
    "acil evet 加急 紧急",
    2: "high hoch haute élevée alta yüksek 高",
    1: "normal medium standard no n false mittel nein normale moyenne non media orta hayır 普通 中",
    0.5: "low niedrig basse baja bassa düşük 低",
}
