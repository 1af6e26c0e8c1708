"""The words of headers, by meaning, in English, German, French, Spanish, Italian and Turkish.

Case and accents do not matter. An underscore joins the words of a phrase, and the longest
phrase wins. Compounds such as Bearbeitungszeit are split into the words listed here.
"""

VOCABULARY: dict[str, dict[str, str]] = {
    "part": {
        "en": "part parts item items article product component workpiece work_piece sku pn p_per_n "
        "drawing dwg model task",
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
        "en": "description desc descr material",
        "de": "beschreibung kurztext",
        "fr": "descriptif matière",
        "es": "descripción",
        "it": "descrizione materiale",
        "tr": "açıklama tanım tanımı malzeme",
    },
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
    "work centre": {
        "en": "work_center work_centre workcenter workcentre wc",
        "de": "arbeitsplatz",
        "fr": "poste_de_travail poste_de_charge",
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
        "tr": "miktar miktarı mik adedi sayı sayısı talep parti_büyüklüğü",
    },
    "pieces": {
        "en": "pcs pc pieces units ea each amount volume balance",
        "de": "stück stk stck st",
        "fr": "pièces pce pces unités",
        "es": "piezas pzas pza pzs unidades uds ud",
        "it": "pezzi pz",
        "tr": "adet tane",
    },
    "unit": {
        "en": "unit uom",
        "de": "einheit",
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
    },
    "cycle": {
        "en": "cycle cyc ct c_per_t run running machining processing process proc cutting cut "
        "production turning milling drilling grinding cnc takt p p_j pj",
        "de": "bearbeitung bearb zyklus lauf fertigung haupt dreh fräs bohr schleif te",
        "fr": "usinage traitement fabrication tournage fraisage gamme tc",
        "es": "ciclo mecanizado maquinado proceso procesamiento fabricación producción torneado "
        "fresado",
        "it": "lavorazione lav produzione tornitura fresatura",
        "tr": "işlem işleme çevrim üretim imalat döngü torna freze",
    },
    "setup": {
        "en": "setup setups set_up changeover change_over setting",
        "de": "rüst rüsten umrüst einricht tr",
        "fr": "réglage changement changement_de_série préparation",
        "es": "preparación cambio ajuste reglaje",
        "it": "attrezzaggio attrezzamento preparazione piazzamento",
        "tr": "hazırlık ayar kurulum değişim",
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
        "en": "operation operations op ops oper opn step routing seq sequence",
        "de": "arbeitsgang vorgang arbeitsschritt arbeitsfolge afo ag avo",
        "fr": "étape phase",
        "es": "operación paso",
        "it": "operazione fase",
        "tr": "operasyon adım",
    },
    "total": {
        "en": "total totals tot grand_total subtotal sub_total sum overall extended",
        "de": "summe gesamt ges insgesamt zwischensumme ergebnis",
        "fr": "totaux somme sous_total total_général cumul",
        "es": "totales suma",
        "it": "totale totali somma subtotale complessivo",
        "tr": "toplam toplamı genel_toplam ara_toplam",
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
    },
    "min": {
        "en": "min mins minute minutes",
        "de": "minuten",
        "fr": "mn",
        "es": "minuto minutos",
        "it": "minuti",
        "tr": "dk dak dakika",
    },
    "h": {
        "en": "h hr hrs hour hours",
        "de": "stunde stunden",
        "fr": "heure heures",
        "es": "hora horas hs",
        "it": "ora ore",
        "tr": "sa saat saati",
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
    "filler": {
        "en": "of in the for a required req reqd planned plan ordered open remaining "
        "needed make to standard est estimated actual target allowed eligible decimal",
        "de": "der soll ist offen rest vorgabe geplant erlaubte zulässige",
        "fr": "de du des en l à prévu prévue demandée commandée requise produire",
        "es": "del la el requerida pedida estándar permitidas",
        "it": "di da richiesta ordinata previsto ammesse",
        "tr": "planlanan standart uygun",
    },
    # With a time these words make a date, and with a quantity they make the order.
    "due": {
        "en": "due delivery ship release",
        "de": "liefer",
        "fr": "livraison livrer",
        "es": "entrega",
        "it": "consegna",
        "tr": "teslim teslimat",
    },
    "unrelated": {
        "en": "date deadline lead start end finish created updated stamp "
        "timestamp arrival queue wait waiting idle down load loading unload handling "
        "travel transport inspection price cost value currency usd eur weight kg mm length width "
        "diameter size speed feed stock hand scrap scrapped rejected done completed shipped "
        "priority prio customer supplier operator note notes comment comments remark remarks "
        "status rev revision index idx row line pos position unnamed year tool program",
        "de": "datum termin durchlauf beginn ende uhr warte liege neben preis kosten wert "
        "gewicht länge durchmesser bestand lager ausschuss priorität kunde bemerkung kommentar "
        "lfd zeile werkstoff werkzeug programm",
        "fr": "délai début fin attente prix coût montant poids longueur rebut priorité "
        "client remarque commentaire ligne outil",
        "es": "fecha plazo inicio espera precio coste costo importe peso longitud "
        "existencias prioridad cliente notas observaciones línea herramienta",
        "it": "data scadenza inizio fine attesa prezzo importo lunghezza giacenza scarto "
        "riga utensile",
        "tr": "tarih tarihi başlangıç bitiş bekleme fiyat fiyatı maliyet tutar "
        "ağırlık stok hurda öncelik müşteri not notlar sıra satır",
    },
}
